package bench

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"

	"github.com/fuelplan/fuelplan/internal/input/vrplib"
)

// Solver is a command that solves a case. In its words, {file}, {seconds}, {seed}
// and {threads} stand for those values. It prints its solution, or writes it to {solution}.
type Solver struct {
	name    string
	command []string
	// types are the VRPLIB types it takes; nil is all.
	types []string
	own   bool
}

// Own is fuelplan itself, with more arguments for its solve command.
func Own(program string, more ...string) Solver {
	command := []string{program, "solve", "{file}", "--json", "--time", "{seconds}s", "--seed", "{seed}", "--threads", "{threads}"}
	return Solver{name: "fuelplan", command: append(command, more...), own: true}
}

// ParsePeer reads another solver of VRPLIB files, as NAME=COMMAND or NAME:TYPE,TYPE=COMMAND.
func ParsePeer(text string) (Solver, error) {
	head, command, _ := strings.Cut(text, "=")
	name, types, limited := strings.Cut(head, ":")
	peer := Solver{name: strings.TrimSpace(name), command: strings.Fields(command)}
	if peer.name == "" || !strings.Contains(command, "{file}") {
		return peer, errors.New("write a peer as NAME=COMMAND, with {file} in the command, such as 'hgs:CVRP=hgs {file} {solution} -t {seconds} -seed {seed}'")
	}
	if limited {
		peer.types = strings.Split(strings.ToUpper(types), ",")
	}
	for _, kind := range peer.types {
		if known := vrplib.Types(); !slices.Contains(known, kind) {
			return peer, fmt.Errorf("peer %s: type %q is not one of %s", peer.name, kind, strings.Join(known, ", "))
		}
	}
	if _, err := exec.LookPath(peer.command[0]); err != nil {
		return peer, fmt.Errorf("peer %s: %w", peer.name, err)
	}
	return peer, nil
}

func (s Solver) takes(c Case) bool {
	return s.own || c.vrplibType != "" && (s.types == nil || slices.Contains(s.types, c.vrplibType))
}
