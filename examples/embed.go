// Package examples ships the example days inside the binary.
package examples

import "embed"

// FS holds every example, each in a folder of its own, such as "volos".
//
//go:embed */*
var FS embed.FS
