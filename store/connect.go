package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

const (
	connectTimeout = 10 * time.Second
	// minPoolSize leaves room for River, a heartbeat and the pages beside a running pass.
	minPoolSize = 8
)

// Open connects to the database at a URL or a keyword/value string. It does not
// look at the schema; see Migrate and CheckSchema. Its errors never quote the URL.
//
// Of several hosts it takes the primary, unless target_session_attrs says otherwise.
// While there is none it takes a standby, which is good enough for reading.
func Open(ctx context.Context, url string) (*Store, error) {
	config, err := poolConfig(url)
	if err != nil {
		return nil, err
	}
	s := &Store{acceptsStandby: new(atomic.Bool)}
	conn := config.ConnConfig
	seeksPrimary := conn.ValidateConnect == nil && len(servers(&conn.Config)) > 1
	if seeksPrimary {
		conn.ValidateConnect = func(ctx context.Context, c *pgconn.PgConn) error {
			if s.acceptsStandby.Load() {
				return nil
			}
			return pgconn.ValidateConnectTargetSessionAttrsReadWrite(ctx, c)
		}
	}
	config.AfterConnect = speakUTF8
	if s.pool, err = pgxpool.NewWithConfig(context.WithoutCancel(ctx), config); err != nil {
		return nil, fmt.Errorf("connect to the database: %w", err)
	}
	if err = s.Ping(ctx); err != nil && seeksPrimary {
		s.acceptsStandby.Store(true)
		err = s.Ping(ctx)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

var errNotAURL = errors.New("database.url is not a PostgreSQL connection string: " +
	"write postgres://user:password@host:5432/database, with special characters percent-encoded")

func poolConfig(url string) (*pgxpool.Config, error) {
	// pgx's errors quote the string, and hide the password only where they can still find it.
	written, err := pgconn.ParseConfig(url)
	if err != nil {
		return nil, errNotAURL
	}
	config, err := pgxpool.ParseConfig(withHostaddrAsHost(url, written))
	if err != nil {
		return nil, errNotAURL
	}
	conn := config.ConnConfig
	if written.RuntimeParams["pool_max_conns"] == "" {
		config.MaxConns = max(config.MaxConns, minPoolSize)
	}
	if written.RuntimeParams["default_query_exec_mode"] == "" {
		// A named prepared statement is lost behind a transaction pooler. This mode needs none.
		conn.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	if conn.ConnectTimeout == 0 {
		conn.ConnectTimeout = connectTimeout
	}
	if err := applyLibpqOptions(&conn.Config); err != nil {
		return nil, fmt.Errorf("database.url: %w", err)
	}
	return config, nil
}

type server struct {
	host string
	port uint16
}

// servers lists a URL's servers in order. pgx has each one twice where TLS is optional.
func servers(config *pgconn.Config) []server {
	list := []server{{config.Host, config.Port}}
	for _, next := range config.Fallbacks {
		list = append(list, server{next.Host, next.Port})
	}
	return slices.Compact(list)
}

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error {
	if err := s.pool.Ping(ctx); err != nil {
		return fmt.Errorf("reach the database: %w", err)
	}
	return nil
}

// CheckWritable reports whether a plan could be stored now. If the server only
// reads, as after a failover, it drops the connections, so that new ones seek the primary.
func (s *Store) CheckWritable(ctx context.Context) error {
	var readOnly, mayPlan bool
	err := s.pool.QueryRow(ctx, `SELECT current_setting('transaction_read_only')::boolean, has_table_privilege('fuelplan.plans', 'INSERT')`).
		Scan(&readOnly, &mayPlan)
	switch {
	case err != nil:
		return fmt.Errorf("reach the database: %w", err)
	case readOnly:
		s.acceptsStandby.Store(false)
		s.pool.Reset()
		return errors.New("the database server is a standby or is read-only, so no plan can be stored")
	case !mayPlan:
		return errors.New("the database user may not store plans: grant it the role fuelplan_planner")
	}
	return nil
}

// Pooled reports whether a pooler such as PgBouncer stands before the server. A
// pooler makes up the process id that it gives a client for cancelling queries.
func (s *Store) Pooled(ctx context.Context) (pooled bool, err error) {
	err = s.pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		return conn.QueryRow(ctx, `SELECT pg_backend_pid() <> $1::bigint`, conn.Conn().PgConn().PID()).Scan(&pooled)
	})
	return pooled, err
}
