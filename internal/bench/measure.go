package bench

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// usage is what a process took.
type usage struct {
	wall time.Duration
	// peak is resident bytes.
	peak int64
}

// measure runs a command to its end and returns its standard output.
func measure(ctx context.Context, command []string) ([]byte, usage, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	// A peer is often a script, whose children must go with it.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	cmd.WaitDelay = time.Second
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return nil, usage{}, err
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()

	var used usage
	for wait := time.Millisecond; ; wait = min(wait*3/2, 50*time.Millisecond) {
		select {
		case <-time.After(wait):
			used.peak = max(used.peak, highWater(cmd.Process.Pid))
		case err := <-ended:
			used.wall = time.Since(began)
			// Linux starts a child's own count at its parent's peak, so the count
			// says something only above that. Below it, the samples must do.
			if counted := countedPeak(cmd.ProcessState); counted > highWater(os.Getpid()) {
				used.peak = max(used.peak, counted)
			}
			if err != nil {
				lines := strings.Split(strings.TrimSpace(stderr.String()), "\n")
				err = fmt.Errorf("%w: %.200q", cmp.Or(ctx.Err(), err), lines[len(lines)-1])
			}
			return stdout.Bytes(), used, err
		}
	}
}

var highWaterLine = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// highWater is a live process's peak so far, or 0 on systems that do not tell.
func highWater(pid int) int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := highWaterLine.FindSubmatch(status)
	if match == nil {
		return 0
	}
	kilobytes, _ := strconv.ParseInt(string(match[1]), 10, 64)
	return kilobytes << 10
}

func countedPeak(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	counts, _ := state.SysUsage().(*syscall.Rusage)
	peak := int64(counts.Maxrss) //nolint:unconvert // It has 32 bits on some systems.
	if runtime.GOOS != "darwin" {
		peak <<= 10
	}
	return peak
}
