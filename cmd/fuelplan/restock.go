package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fuelplan/fuelplan/solver/restock"
)

func init() { register(restockCommand) }

const restockMegabytes = 16

func restockCommand() *cobra.Command {
	var options restock.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "restock FILE",
		Short: "Find the best restocking policy for a round of uncertain demands",
		Long: `restock reads a truck, its customers and their demand distributions from a JSON
file ("-" is standard input). It prints the expected cost, what to load, and the
driver's card: after each stop, whether to go on or return for more.

  {"capacity": 10, "horizon": "finite",
   "depot_costs": [7, 6, 5], "next_costs": [5, 4],
   "demand": [{"binomial": {"n": 10, "p": 0.4}}]}

Given a matrix "costs" instead, it also orders the stops and shares them among
trucks. docs/top-ups.md describes every key.`,
		Example: "  fuelplan restock examples/restock/heating-oil.json",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := options.Validate(); err != nil {
				return badInput(err)
			}
			answer, err := solveRestockFile(cmd, args[0], options)
			if err != nil {
				return err
			}
			if asJSON {
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				err = encoder.Encode(answer)
			} else {
				_, err = io.WriteString(cmd.OutOrStdout(), answer.String())
			}
			if err == nil && answer.Unserved() > 0 {
				return errUnserved
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&asJSON, "json", false, "Print JSON, with the critical numbers")
	flags.BoolVar(&options.States, "states", false, "Also list the action in every state")
	flags.StringVar(&options.Method, "method", "auto", "`auto`, exact or heuristic")
	flags.IntVar(&options.Runs, "runs", 0, "Rounds to simulate (default: up to 20000, by the round's length)")
	flags.Uint64Var(&options.Seed, "seed", 0, "Seed of the simulation")
	return cmd
}

// solveRestockFile works beside the command, so that an interrupt need not wait for it.
func solveRestockFile(cmd *cobra.Command, path string, options restock.Options) (*restock.Answer, error) {
	var answer *restock.Answer
	done := make(chan error, 1)
	go func() {
		text, err := readRestockFile(cmd.InOrStdin(), path)
		if err == nil {
			if answer, err = restock.Solve(text, options); err != nil {
				err = fmt.Errorf("%s: %w", path, err)
			}
		}
		done <- badInput(err)
	}()
	select {
	case err := <-done:
		return answer, err
	case <-cmd.Context().Done():
		return nil, fmt.Errorf("solving %s: %w", path, cmd.Context().Err())
	}
}

// readRestockFile gives UTF-8 with no byte-order mark.
func readRestockFile(source io.Reader, path string) ([]byte, error) {
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		source = file
	}
	data, err := io.ReadAll(io.LimitReader(source, restockMegabytes<<20+1))
	if err != nil {
		return nil, err
	}
	if len(data) > restockMegabytes<<20 {
		return nil, fmt.Errorf("%s is over the limit of %d MB", path, restockMegabytes)
	}
	// JSON starts with an ASCII character, so a zero beside it shows UTF-16 with no mark.
	unmarked := encoding.Nop
	switch bytes.IndexByte(data[:min(len(data), 2)], 0) {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data); err != nil {
		return nil, fmt.Errorf("%s: decoding the text: %w", path, err)
	}
	return data, nil
}
