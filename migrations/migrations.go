// Package migrations holds the database schema as numbered SQL files in goose's
// format. Everything they create lives in the schema fuelplan.
package migrations

import "embed"

// Files are the migrations, in the root of the file system.
//
//go:embed *.sql
var Files embed.FS
