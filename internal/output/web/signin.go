package web

import (
	"crypto/rand"
	"crypto/sha256"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/internal/service/accounts"
	"github.com/fuelplan/fuelplan/store"
)

const signInCookie = "fuelplan_sign_in"

// setCookie keeps a cookie from scripts and from other sites' forms. A negative age deletes it.
func setCookie(w http.ResponseWriter, r *http.Request, name, value string, seconds int) {
	http.SetCookie(w, &http.Cookie{ //nolint:gosec // It is Secure wherever the pages are served over TLS.
		Name: name, Value: value, Path: "/", MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	})
}

// hashToken is what the database keeps, so that reading it signs nobody in.
func hashToken(token string) []byte {
	sum := sha256.Sum256([]byte(token))
	return sum[:]
}

func tokenHash(r *http.Request) []byte {
	cookie, err := r.Cookie(signInCookie)
	if err != nil {
		return nil
	}
	return hashToken(cookie.Value)
}

func askToSignIn(w http.ResponseWriter, r *http.Request) error {
	if r.Method != http.MethodGet {
		return statusError{http.StatusUnauthorized, "You are not signed in", "nothing was changed. Your sign-in may have expired: sign in, and try again"}
	}
	http.Redirect(w, r, link("/login", "next", r.URL.RequestURI()), http.StatusSeeOther)
	return nil
}

// ownAddress is next if that is a path of this site, and else the home page.
func ownAddress(next string) string {
	if _, err := url.Parse(next); err != nil || !strings.HasPrefix(next, "/") || strings.HasPrefix(next, "//") || strings.Contains(next, `\`) {
		return "/"
	}
	return next
}

type signInPage struct {
	frame
	Name, Next, Fault string
	AnyUsers, Shared  bool
}

func (s *site) signInPage(w http.ResponseWriter, r *http.Request) error {
	f := readForm(r)
	if f.Has("shared") && s.Password != "" {
		if err := s.checkSharedPassword(w, r); err != nil {
			return err
		}
		redirect(w, r, f.Get("next"))
		return nil
	}
	return s.showSignIn(w, r, http.StatusOK, signInPage{Next: f.Get("next")})
}

func (s *site) showSignIn(w http.ResponseWriter, r *http.Request, status int, page signInPage) (err error) {
	page.frame, page.Shared = frame{Title: "Sign in", Section: "login"}, s.Password != ""
	if _, page.AnyUsers, err = s.store.SignedIn(r.Context(), nil); err != nil {
		return err
	}
	return s.renderAs(w, r, status, "sign-in page", page)
}

func (s *site) signIn(w http.ResponseWriter, r *http.Request) error {
	f, err := readPost(w, r, formLimit)
	if err != nil {
		return err
	}
	page := signInPage{Name: strings.TrimSpace(f.Get("name")), Next: f.Get("next"), Fault: "The name or the password is wrong."}
	if accounts.CheckName(page.Name) != nil {
		return s.showSignIn(w, r, http.StatusUnauthorized, page)
	}
	var user store.User
	if user, err = s.store.User(r.Context(), page.Name); err != nil {
		return err
	}
	accepted, limited := s.signIns.Try(time.Now(), page.Name, r.RemoteAddr, func() bool { return accounts.Matches(user.PasswordHash, f.Get("password")) })
	switch {
	case limited:
		w.Header().Set("Retry-After", "60")
		page.Fault = "There have been too many wrong passwords. Wait a minute, and try again."
		return s.showSignIn(w, r, http.StatusTooManyRequests, page)
	case !accepted:
		s.Log.Warn("a sign-in failed", "user", user.Name, "address", r.RemoteAddr)
		return s.showSignIn(w, r, http.StatusUnauthorized, page)
	}
	token := rand.Text()
	if err := s.store.SignIn(r.Context(), user.Name, hashToken(token), s.SignInLasts); err != nil {
		return err
	}
	setCookie(w, r, signInCookie, token, int(s.SignInLasts.Seconds()))
	redirect(w, r, page.Next)
	return nil
}

func (s *site) signOut(w http.ResponseWriter, r *http.Request) error {
	if err := s.store.SignOut(r.Context(), tokenHash(r)); err != nil {
		return err
	}
	setCookie(w, r, signInCookie, "", -1)
	http.Redirect(w, r, "/login", http.StatusSeeOther)
	return nil
}
