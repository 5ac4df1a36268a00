package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"strings"
	"unicode"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/fuelplan/fuelplan/solver/model"
)

// narrow reports whether a connection's database has an encoding such as LATIN1, which lacks
// most characters. SQL_ASCII is no encoding: it keeps whatever bytes it is given.
func narrow(conn *pgx.Conn) bool {
	encoding := conn.PgConn().ParameterStatus("server_encoding")
	return encoding != "UTF8" && encoding != "SQL_ASCII"
}

// speakUTF8 has the server convert its text. Left alone, it sends the database's own bytes.
func speakUTF8(ctx context.Context, conn *pgx.Conn) error {
	if client := conn.PgConn().ParameterStatus("client_encoding"); client == "UTF8" || client == "SQL_ASCII" && !narrow(conn) {
		return nil
	}
	_, err := conn.Exec(ctx, `SET client_encoding = 'UTF8'`)
	return err
}

// plainForms stand in for the signs in fuelplan's own sentences. None needs escaping in JSON.
var plainForms = map[rune]string{'³': "3", '²': "2", '–': "-", '—': "-", '−': "-", '…': "...", '×': "x", '→': "->", '’': "'", '‘': "'", '“': "'", '”': "'"}

// storable replaces the characters that the database's encoding lacks. The user's
// own names came from the database, so only fuelplan's wording can have any.
func storable(ctx context.Context, tx pgx.Tx, text string) (string, error) {
	if !narrow(tx.Conn()) {
		return text, nil
	}
	const untranslatable = "22P05"
	tried := map[rune]bool{}
	for _, r := range text {
		if r <= unicode.MaxASCII || tried[r] {
			continue
		}
		tried[r] = true
		err := pgx.BeginFunc(ctx, tx, func(attempt pgx.Tx) error {
			_, err := attempt.Exec(ctx, `SELECT $1::text`, string(r))
			return err
		})
		if refused, ok := errors.AsType[*pgconn.PgError](err); ok && refused.Code == untranslatable {
			text = strings.ReplaceAll(text, string(r), cmp.Or(plainForms[r], "?"))
		} else if err != nil {
			return "", err
		}
	}
	return text, nil
}

// storablePlan gives a plan, and its JSON, with storable reasons, notes and cards.
func storablePlan(ctx context.Context, tx pgx.Tx, plan model.Plan) (model.Plan, string, error) {
	document, err := jsonText(plan)
	if err != nil {
		return plan, "", err
	}
	fitted, err := storable(ctx, tx, document)
	if err != nil || fitted == document {
		return plan, document, err
	}
	var plain model.Plan
	err = json.Unmarshal([]byte(fitted), &plain)
	return plain, fitted, err
}
