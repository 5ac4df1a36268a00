package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fuelplan/fuelplan/configs"
	"github.com/fuelplan/fuelplan/internal/service/accounts"
	"github.com/fuelplan/fuelplan/store"
)

func init() { register(userCommand) }

func userCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "user",
		Short: "Add, change, remove and list the users of the pages",
		Long: `Users sign in to the pages at /login. A reader only looks, and a dispatcher may also
change orders and plans. Once there is a user, the pages ask everyone to sign in,
except those who read with http.password.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(addUserCommand(), changeUserCommand(), removeUserCommand(), listUsersCommand())
	return cmd
}

// roleFlag takes reader or dispatcher.
type roleFlag store.Role

func (r *roleFlag) String() string { return string(*r) }

func (*roleFlag) Type() string { return "role" }

func (r *roleFlag) Set(text string) error {
	if role := store.Role(text); role != store.Reader && role != store.Dispatcher {
		return errors.New("write reader or dispatcher")
	}
	*r = roleFlag(text)
	return nil
}

func addUserCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "add NAME",
		Short:   "Add a user",
		Example: "  fuelplan user add night-desk --role dispatcher\n  fuelplan user add sales --role reader --password-stdin < password.txt",
		Args:    cobra.ExactArgs(1),
	}
	role := roleFlag(store.Reader)
	cmd.Flags().Var(&role, "role", "reader or dispatcher")
	fromStdin := addPasswordFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := accounts.CheckName(args[0]); err != nil {
			return badInput(err)
		}
		hash, err := readPasswordHash(cmd, *fromStdin)
		if err != nil {
			return err
		}
		return changeUsers(cmd, fmt.Sprintf("%s is a %s, and signs in at /login", args[0], role), func(st *store.Store) error {
			return st.AddUser(cmd.Context(), store.User{Name: args[0], Role: store.Role(role), PasswordHash: hash})
		})
	}
	return cmd
}

func changeUserCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "change NAME",
		Short: "Give a user another role or password, and sign the user out",
		Long:  "Give a user another role or, without --role or with --password-stdin, another password.",
		Args:  cobra.ExactArgs(1),
	}
	var role roleFlag
	cmd.Flags().Var(&role, "role", "reader or dispatcher")
	fromStdin := addPasswordFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		user := store.User{Name: args[0], Role: store.Role(role)}
		if role == "" || *fromStdin {
			if user.PasswordHash, err = readPasswordHash(cmd, *fromStdin); err != nil {
				return err
			}
		}
		return changeUsers(cmd, args[0]+" is changed, and must sign in again", func(st *store.Store) error { return st.ChangeUser(cmd.Context(), user) })
	}
	return cmd
}

func removeUserCommand() *cobra.Command {
	return &cobra.Command{
		Use: "remove NAME", Short: "Remove a user, whose decisions stay on record", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return changeUsers(cmd, args[0]+" is removed", func(st *store.Store) error { return st.RemoveUser(cmd.Context(), args[0]) })
		},
	}
}

func changeUsers(cmd *cobra.Command, done string, change func(*store.Store) error) error {
	return withStore(cmd, func(st *store.Store, _ *configs.Settings) error {
		err := change(st)
		if err == nil {
			fmt.Fprintf(cmd.OutOrStdout(), "The user %s.\n", printable(done))
		}
		return err
	})
}

func listUsersCommand() *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the users", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withStore(cmd, func(st *store.Store, _ *configs.Settings) error {
				users, err := st.Users(cmd.Context())
				if err != nil {
					return err
				}
				table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
				fmt.Fprintln(table, "name\trole")
				for _, user := range users {
					fmt.Fprintf(table, "%s\t%s\n", printable(user.Name), user.Role)
				}
				return table.Flush()
			})
		},
	}
}

func addPasswordFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("password-stdin", false, "Read the password from standard input, instead of asking for it")
}

func readPasswordHash(cmd *cobra.Command, fromStdin bool) (string, error) {
	read := askPassword
	if fromStdin {
		read = pipedPassword
	}
	password, err := read(cmd)
	if err != nil {
		return "", badInput(err)
	}
	hash, err := accounts.Hash(password)
	return hash, badInput(err)
}

func pipedPassword(cmd *cobra.Command) (string, error) {
	text, err := io.ReadAll(io.LimitReader(cmd.InOrStdin(), 2*accounts.LongestPassword))
	return strings.TrimRight(string(text), "\r\n"), err
}

func askPassword(cmd *cobra.Command) (string, error) {
	terminal := int(os.Stdin.Fd())
	if !term.IsTerminal(terminal) {
		return "", errors.New("there is no terminal to ask for the password: pass --password-stdin, and write it to standard input")
	}
	var typed [2]string
	for i, prompt := range []string{"Password: ", "The same again: "} {
		fmt.Fprint(cmd.ErrOrStderr(), prompt)
		text, err := term.ReadPassword(terminal)
		fmt.Fprintln(cmd.ErrOrStderr())
		if err != nil {
			return "", err
		}
		typed[i] = string(text)
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ")
	}
	return typed[0], nil
}
