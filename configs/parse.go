package configs

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/fuelplan/fuelplan/solver/model"
)

// Every value reaches these parsers as the text the user wrote. Viper's own
// conversions would read a duration of 30 as 30 ns, and 2.9 as the integer 2.

type parser = func(text string) error

func checked(into *string, check parser) parser {
	return func(text string) error {
		if check != nil {
			if err := check(text); err != nil {
				return err
			}
		}
		*into = text
		return nil
	}
}

func whole[T ~int | ~int64 | ~uint64](into *T, least, most int64) parser {
	return func(text string) error {
		n, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64)
		if err != nil || n < least || n > most {
			return fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		*into = T(n)
		return nil
	}
}

func scaled[T any](into *T, least, most float64, what string, convert func(float64) T) parser {
	return func(text string) error {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) || x < least || x > most {
			hint := ""
			if strings.Contains(text, ",") {
				hint = " (write a decimal point, and no thousands separator)"
			}
			return fmt.Errorf("%q is not %s from %.0f to %.0f%s", text, what, least, most, hint)
		}
		*into = convert(x)
		return nil
	}
}

func number(into *float64, least, most float64) parser {
	return scaled(into, least, most, "a number", func(x float64) float64 { return x })
}

func share(into *model.Share) parser { return scaled(into, 0, 1, "a fraction", model.ShareOf) }

func money(into *model.Money) parser {
	return scaled(into, 0, model.MaxMoney.Float(), "an amount", model.MoneyOf)
}

// unlessDefault leaves the zero value in place of a default that the model supplies
// itself. A rule that nobody has set is then no part of a stored plan's input.
func unlessDefault[T comparable](fallback T, parse func(*T) parser, store func(T)) parser {
	return func(text string) error {
		var value T
		err := parse(&value)(text)
		if err == nil && value != fallback {
			store(value)
		}
		return err
	}
}

func loadStep(into *model.Litres) parser { return whole(into, 1, 10_000) }

func driverHours(into *model.DriverHours) parser { return oneOf(into, "none", model.EUHours) }

func minutes(into *model.Seconds) parser {
	return scaled(into, 0, math.Floor(model.MaxDuration.Minutes()), "a number of minutes", model.Minutes)
}

func duration(into *time.Duration, least, most time.Duration) parser {
	return func(text string) error {
		d, err := time.ParseDuration(text)
		if err != nil {
			return fmt.Errorf("%q is not a duration: write a number and its unit, such as 30s or 5m", text)
		}
		if d < least || d > most {
			return fmt.Errorf("%q is not from %s to %s", text, least, most)
		}
		*into = d
		return nil
	}
}

func boolean(into *bool) parser {
	return func(text string) error {
		switch strings.ToLower(text) {
		case "true", "yes", "on", "1":
			*into = true
		case "false", "no", "off", "0":
			*into = false
		default:
			return fmt.Errorf("%q is neither true nor false", text)
		}
		return nil
	}
}

func oneOf[T ~string](into *T, choices ...T) parser {
	return func(text string) error {
		names := make([]string, len(choices))
		for i, choice := range choices {
			if names[i] = string(choice); strings.EqualFold(text, names[i]) {
				*into = choice
				return nil
			}
		}
		return fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
	}
}

func logLevel(into *slog.Level) parser {
	return func(text string) error {
		var name string
		if err := oneOf(&name, "debug", "info", "warn", "error")(text); err != nil {
			return err
		}
		return into.UnmarshalText([]byte(name))
	}
}

func clock(into *model.Clock) parser {
	return func(text string) (err error) {
		*into, err = model.ParseClock(text)
		return err
	}
}

func stopLimit(into *int) parser {
	return func(text string) error {
		if strings.EqualFold(text, "none") {
			*into = model.NoStopLimit
			return nil
		}
		if err := whole(into, 1, model.MaxStations)(text); err != nil {
			return errors.New(err.Error() + "; for no limit write none")
		}
		return nil
	}
}
