package localpg

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// The refusals of Restore.
var (
	ErrNotABackup = errors.New("it is not a whole backup")
	ErrNotEmpty   = errors.New("the database is not empty")
	ErrInUse      = errors.New("the database is in use")
)

// SetAside is appended to the name of the database that a restore has replaced.
const SetAside = "_before_restore"

// Backup writes a database to a file in pg_dump's custom format, which only its
// owner can read. The file appears whole or not at all, so a failure keeps an earlier one.
func (s *Server) Backup(ctx context.Context, database, path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file", path)
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	err = s.run(ctx, draft, "pg_dump", "--format", "custom", "--dbname", s.URL(database))
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

// Restoring says what to restore, and where.
type Restoring struct {
	Path, Database string
	// Replace allows it over a database that has tables.
	Replace bool
	// Accept is given the URL of the restored data, before that takes the database's place.
	Accept func(url string) error
}

// Restore fills a new database from a backup, and only then gives it the name of
// the old one. That stays, with SetAside after its name, until the next restore.
func (s *Server) Restore(ctx context.Context, r Restoring) error {
	var schema bytes.Buffer
	if err := s.run(ctx, &schema, "pg_restore", "--schema-only", "--file", "-", "--", r.Path); err != nil {
		return fmt.Errorf("%w: %w", ErrNotABackup, err)
	}
	admin, err := s.lockedSession(ctx, "restore "+r.Database)
	if err != nil {
		return err
	}
	defer admin.Close(ctx)
	if !r.Replace {
		if err := s.checkEmpty(ctx, r.Database); err != nil {
			return err
		}
	}
	if err := createGrantees(ctx, admin, schema.Bytes()); err != nil {
		return err
	}

	draft := r.Database + "_restoring"
	if err := dropDatabase(ctx, admin, draft); err != nil {
		return err
	}
	defer func() { _ = dropDatabase(context.WithoutCancel(ctx), admin, draft) }()
	url, err := s.Database(ctx, draft)
	if err != nil {
		return err
	}
	if err := s.run(ctx, io.Discard, "pg_restore", "--single-transaction", "--no-owner", "--dbname", url, "--", r.Path); err != nil {
		return err
	}
	if err := r.Accept(url); err != nil {
		return err
	}
	return swapIn(ctx, admin, draft, r.Database)
}

func (s *Server) checkEmpty(ctx context.Context, database string) error {
	conn, err := pgx.Connect(ctx, s.URL(database))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	var used bool
	if err := conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_stat_user_tables)`).Scan(&used); err != nil || !used {
		return err
	}
	return ErrNotEmpty
}

// grantee finds a role in a dump's SQL, quoted as SQL wants it.
var grantee = regexp.MustCompile(`(?m)^(?:GRANT|ALTER DEFAULT PRIVILEGES) .* TO (\w+|"(?:[^"]|"")+")(?: WITH GRANT OPTION)?;$`)

// createGrantees makes the roles that a dump gives rights to. Roles belong to the server, so no dump has them.
func createGrantees(ctx context.Context, admin *pgx.Conn, schema []byte) error {
	seen := map[string]bool{"PUBLIC": true}
	for _, match := range grantee.FindAllSubmatch(schema, -1) {
		role := string(match[1])
		if seen[role] {
			continue
		}
		seen[role] = true
		var exists bool
		err := admin.QueryRow(ctx, `SELECT to_regrole($1) IS NOT NULL`, role).Scan(&exists)
		if err == nil && !exists {
			_, err = admin.Exec(ctx, "CREATE ROLE "+role)
		}
		if err != nil {
			return fmt.Errorf("create the role %s: %w", role, err)
		}
	}
	return nil
}

// swapIn renames in one transaction, so that a crash leaves the name with one database or the other.
func swapIn(ctx context.Context, admin *pgx.Conn, draft, database string) error {
	older := database + "_discarded"
	if err := dropDatabase(ctx, admin, older); err != nil {
		return err
	}
	err := pgx.BeginFunc(ctx, admin, func(tx pgx.Tx) error {
		for _, names := range [][2]string{{database + SetAside, older}, {database, database + SetAside}, {draft, database}} {
			exists, err := databaseExists(ctx, tx.Conn(), names[0])
			if err == nil && exists {
				_, err = tx.Exec(ctx, "ALTER DATABASE "+pgx.Identifier{names[0]}.Sanitize()+" RENAME TO "+pgx.Identifier{names[1]}.Sanitize())
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	const objectInUse = "55006"
	if refused, ok := errors.AsType[*pgconn.PgError](err); ok && refused.Code == objectInUse {
		return ErrInUse
	} else if err != nil {
		return err
	}
	return dropDatabase(ctx, admin, older)
}

// run runs one of PostgreSQL's clients as the user, with none of the user's PG… variables.
func (s *Server) run(ctx context.Context, output io.Writer, name string, args ...string) error {
	path, err := s.Program(ctx, name)
	if err != nil {
		return err
	}
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = plainEnvironment(), output, &complaint
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s ended with %w: %s", name, errors.Join(ctx.Err(), err), bytes.TrimSpace(complaint.Bytes()))
	}
	return nil
}
