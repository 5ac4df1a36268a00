package localpg

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
)

// The lock files of a folder.
const (
	// usersLock is shared by the users. The supervisor takes it alone to stop the
	// server, which makes a newcomer wait and then start a new one.
	usersLock = "users.lock"
	// startLock lets one user at a time start the server.
	startLock = "start.lock"
	// supervisorLock is held for as long as a supervisor lives, and has its process id.
	// Every release must use this file name, since two of them may share a folder.
	supervisorLock = "keeper.lock"
)

type fileLock struct{ file *os.File }

// takeLock returns syscall.EWOULDBLOCK if how has LOCK_NB and the lock is taken.
func takeLock(path string, how int) (*fileLock, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	for err = syscall.EINTR; errors.Is(err, syscall.EINTR); {
		err = syscall.Flock(int(file.Fd()), how)
	}
	if err != nil {
		_ = file.Close()
		return nil, fmt.Errorf("lock %s: %w", path, err)
	}
	return &fileLock{file}, nil
}

func waitForLock(ctx context.Context, path string, how int) (*fileLock, error) {
	for {
		lock, err := takeLock(path, how|syscall.LOCK_NB)
		if !errors.Is(err, syscall.EWOULDBLOCK) {
			return lock, err
		}
		if err := pause(ctx); err != nil {
			return nil, err
		}
	}
}

// release unlocks before it closes, as a child between fork and exec shares the file.
func (l *fileLock) release() {
	_ = syscall.Flock(int(l.file.Fd()), syscall.LOCK_UN)
	_ = l.file.Close()
}

// blocked reports whether someone holds the lock against how. It makes no file,
// since the supervisor may be removing the folder.
func blocked(path string, how int) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer (&fileLock{file}).release()
	return errors.Is(syscall.Flock(int(file.Fd()), how|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

// supervised reports whether a supervisor lives.
func (f folder) supervised() bool { return blocked(f.path(supervisorLock), syscall.LOCK_SH) }

// used reports whether a user holds the server.
func (f folder) used() bool {
	return blocked(f.path(usersLock), syscall.LOCK_EX) && !blocked(f.path(usersLock), syscall.LOCK_SH)
}
