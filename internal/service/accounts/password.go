// Package accounts holds the rules for the names and passwords of the pages' users,
// and the limit on wrong guesses.
package accounts

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/crypto/bcrypt"
)

const (
	longestName      = 64
	shortestPassword = 8
	// LongestPassword is the most bytes that bcrypt reads.
	LongestPassword = 72
)

// CheckName refuses a name that could not be typed, or told apart in the record of decisions.
func CheckName(name string) error {
	if name == "" || !utf8.ValidString(name) || utf8.RuneCountInString(name) > longestName ||
		name != strings.TrimSpace(name) || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return fmt.Errorf("%.80q is not a user name: use 1 to %d visible characters, with no space at either end", name, longestName)
	}
	return nil
}

// Hash gives what is stored in place of a password.
func Hash(password string) (string, error) {
	switch {
	case utf8.RuneCountInString(password) < shortestPassword:
		return "", fmt.Errorf("the password is too short: use at least %d characters", shortestPassword)
	case len(password) > LongestPassword:
		return "", fmt.Errorf("the password is too long: use at most %d bytes", LongestPassword)
	case strings.ContainsFunc(password, unicode.IsControl):
		return "", errors.New("the password has a line break or another character that cannot be typed in a browser")
	}
	hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.DefaultCost)
	return string(hash), err
}

// Matches reports whether a hash was made of a password. The empty hash of an
// unknown user matches nothing, and takes as long, so that the time tells no names.
func Matches(hash, password string) bool {
	known := hash != ""
	if !known {
		hash = decoy()
	}
	return bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil && known && len(password) <= LongestPassword
}

var decoy = sync.OnceValue(func() string {
	hash, _ := Hash("no user has this hash") // the password is within the limits
	return hash
})
