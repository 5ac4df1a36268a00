package accounts_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/fuelplan/fuelplan/internal/service/accounts"
)

func TestOnlyThePasswordItselfMatches(t *testing.T) {
	t.Parallel()
	password := strings.Repeat("σ", 36) // the 72 bytes that bcrypt reads
	hash, err := accounts.Hash(password)
	if err != nil || !accounts.Matches(hash, password) {
		t.Fatalf("the password does not match its hash: %v", err)
	}
	if accounts.Matches(hash, password+"x") || accounts.Matches(hash, "") || accounts.Matches("", "no user has this hash") {
		t.Error("a wrong password matches")
	}
	for _, bad := range []string{"", "1234567", password + "x", "two\nlines of it"} {
		if _, err := accounts.Hash(bad); err == nil {
			t.Errorf("the password %q is accepted", bad)
		}
	}
}

func TestWrongGuessesAreLimitedByNameAndByAddress(t *testing.T) {
	t.Parallel()
	var guesses accounts.Guesses
	now := time.Unix(0, 0)
	try := func(name, address string, right, wantLimited bool) {
		t.Helper()
		if accepted, limited := guesses.Try(now, name, address, func() bool { return right }); limited != wantLimited || accepted != (right && !limited) {
			t.Fatalf("%s from %s: accepted %v, limited %v", name, address, accepted, limited)
		}
	}
	for i := range 5 {
		try("ann", "192.0.2.1:1", true, false)
		try("ann", fmt.Sprintf("192.0.2.%d:1", i+2), false, false)
	}
	try("ANN", "192.0.2.1:1", true, true)
	now = now.Add(61 * time.Second)
	try("ann", "192.0.2.1:1", true, false)

	for i := range 20 {
		try(fmt.Sprint("user", i), fmt.Sprintf("[2001:db8::%d]:%d", i, i+1), false, false)
	}
	try("bob", "[2001:db8::ff]:1", true, true)
	try("bob", "192.0.2.1:1", true, false)
}
