package watch

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// event is the body of a webhook call in the format JSON.
type event struct {
	Event    string              `json:"event"`
	Text     string              `json:"text"`
	Region   string              `json:"region"`
	Date     string              `json:"date"`
	Attempt  int                 `json:"attempt,omitempty"`
	Error    string              `json:"error,omitempty"`
	Unserved []model.Unserved    `json:"unserved,omitempty"`
	Tanks    []model.TankOutlook `json:"tanks,omitempty"`
}

// Webhook posts events in the background, so that a slow or dead receiver never
// holds up a plan. With no URL its methods do nothing.
type Webhook struct {
	// Redact, if set before the first event, masks secrets in a failure's cause.
	Redact func(string) string
	// Format, if set before the first event, replaces JSON.
	Format Format

	url     string
	log     *slog.Logger
	client  *http.Client
	backOff time.Duration

	mu      sync.Mutex
	queue   chan event // nil once closed
	abandon context.CancelFunc
	done    chan struct{}
}

const (
	webhookAttempts = 3
	webhookQueue    = 256
	webhookGrace    = 2 * time.Second
)

// NewWebhook starts a sender. Close stops it.
func NewWebhook(address string, log *slog.Logger) *Webhook {
	return newWebhook(address, log, 10*time.Second, 2*time.Second)
}

func newWebhook(address string, log *slog.Logger, timeout, backOff time.Duration) *Webhook {
	h := &Webhook{url: address, log: log, backOff: backOff}
	if address == "" {
		return h
	}
	// A followed redirect would turn the POST into a GET, and report success.
	h.client = &http.Client{Timeout: timeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	ctx, abandon := context.WithCancel(context.Background())
	queue := make(chan event, webhookQueue)
	h.queue, h.abandon, h.done = queue, abandon, make(chan struct{})
	go func() {
		defer close(h.done)
		for e := range queue {
			if err := h.deliver(ctx, e); err != nil {
				log.Warn("the webhook was not delivered", "event", e.Event, "region", e.Region, "date", e.Date, "error", err)
			}
		}
	}()
	return h
}

// Failed reports a failed attempt to plan a date.
func (h *Webhook) Failed(region, date string, attempt int, cause error) {
	text := cause.Error()
	if h.Redact != nil {
		text = h.Redact(text)
	}
	h.send(event{
		Event: "run_failed", Region: region, Date: date, Attempt: attempt, Error: text,
		Text: fmt.Sprintf("fuelplan: attempt %d to plan %s (region %s) failed", attempt, date, region),
	})
}

// Planned reports a stored plan, if it leaves tanks at risk or orders unserved.
func (h *Webhook) Planned(region string, plan *model.Plan) {
	h.AtRisk(region, plan.Date, plan.Tanks)
	if len(plan.Unserved) == 0 {
		return
	}
	h.send(event{
		Event: "orders_unserved", Region: region, Date: plan.Date, Unserved: plan.Unserved,
		Text: fmt.Sprintf("fuelplan: the plan for %s (region %s) leaves %d of its orders unserved", plan.Date, region, len(plan.Unserved)),
	})
}

// AtRisk reports those of the tanks that could run dry before their next delivery, if there are any.
func (h *Webhook) AtRisk(region, date string, tanks []model.TankOutlook) {
	if tanks = slices.DeleteFunc(slices.Clone(tanks), func(t model.TankOutlook) bool { return !t.AtRisk }); len(tanks) > 0 {
		h.send(event{
			Event: "tanks_at_risk", Region: region, Date: date, Tanks: tanks,
			Text: fmt.Sprintf("fuelplan: %d of the tanks (region %s) could run dry before their next delivery", len(tanks), region),
		})
	}
}

func (h *Webhook) send(e event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.queue == nil {
		return
	}
	select {
	case h.queue <- e:
	default:
		h.log.Warn("the webhook's queue is full, so an event is dropped", "event", e.Event, "region", e.Region, "date", e.Date)
	}
}

// Close gives the waiting events two seconds.
func (h *Webhook) Close() {
	h.mu.Lock()
	queue := h.queue
	h.queue = nil
	h.mu.Unlock()
	if queue == nil {
		return
	}
	close(queue)
	defer h.abandon()
	defer time.AfterFunc(webhookGrace, h.abandon).Stop()
	<-h.done
}

func (h *Webhook) deliver(ctx context.Context, e event) error {
	body, err := json.Marshal(h.Format.body(e))
	if err != nil {
		return err
	}
	for attempt := 1; ; attempt++ {
		again, err := h.post(ctx, body)
		if !again || attempt == webhookAttempts {
			return err
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(h.backOff * time.Duration(attempt)):
		}
	}
}

// post also says whether another try could help. Its error leaves out the URL,
// whose path is the secret of most receivers.
func (h *Webhook) post(ctx context.Context, body []byte) (again bool, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, h.url, bytes.NewReader(body))
	if err != nil {
		return false, errors.New("webhook.url is not a URL")
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("User-Agent", "fuelplan")
	response, err := h.client.Do(request)
	if err != nil {
		if withURL, ok := errors.AsType[*url.Error](err); ok {
			err = withURL.Err
		}
		return true, err
	}
	defer response.Body.Close()
	if status := response.StatusCode; status >= http.StatusMultipleChoices {
		return status >= http.StatusInternalServerError || status == http.StatusTooManyRequests, fmt.Errorf("the receiver answered %d %s", status, http.StatusText(status))
	}
	return false, nil
}
