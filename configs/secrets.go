package configs

import (
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

const mask = "***"

// Redact masks the secret settings wherever they appear in a text. It is the
// last guard of logs and errors, which are written to leave secrets out.
func (s *Settings) Redact(text string) string {
	for _, secret := range s.secrets {
		text = strings.ReplaceAll(text, secret, mask)
	}
	return text
}

// findSecrets lists the texts to mask, each before any that it may contain.
func (s *Settings) findSecrets() []string {
	found, passwords := []string{s.Webhook.URL}, []string{s.HTTP.Password}
	if s.Database.URL != "" {
		if config, err := pgconn.ParseConfig(s.Database.URL); err == nil && config.Password != "" {
			found = append(found, s.Database.URL)
			if config.Password != config.User && config.Password != config.Database {
				passwords = append(passwords, config.Password)
			}
		}
	}
	for _, address := range []string{s.Webhook.URL, s.OSRM.URL} {
		if u, err := url.Parse(address); err == nil {
			password, _ := u.User.Password()
			passwords = append(passwords, password)
		}
	}
	for _, password := range passwords {
		found = append(found, strings.TrimPrefix(url.UserPassword("", password).String(), ":"), password)
	}

	// Masking a very short password, or the program's name, would garble
	// messages that do not hold the password, and so give it away.
	const shortest = 6
	var secrets []string
	for _, secret := range found {
		if len(secret) >= shortest && secret != "fuelplan" {
			secrets = append(secrets, secret)
		}
	}
	return secrets
}
