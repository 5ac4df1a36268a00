version: "2"

run:
  tests: true

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/fuelplan/fuelplan]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - forbidigo
    - gocheckcompilerdirectives
    - gocritic
    - gosec
    - intrange
    - makezero
    - misspell
    - nilerr
    - nilnesserr
    - noctx
    - nolintlint
    - reassign
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign

  settings:
    # The arrows between the packages. Tests may reach further, to build their data.
    depguard:
      rules:
        model:
          files: ["${base-path}/solver/model/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd]
        solver:
          files: ["${base-path}/solver/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd, golang.org/x/sync, github.com/fuelplan/fuelplan/solver/]
        searches:
          files: ["${base-path}/solver/internal/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/sync
            - github.com/fuelplan/fuelplan/solver/internal/
            - github.com/fuelplan/fuelplan/solver/model
        stages:
          files:
            - "${base-path}/solver/internal/**"
            - "!$test"
            # A dispatcher's move runs the stages itself, as Solve does.
            - "!${base-path}/solver/internal/edit/*.go"
          list-mode: lax
          deny:
            - {pkg: github.com/fuelplan/fuelplan/solver/internal/plausible$, desc: only Solve calls this stage}
            - {pkg: github.com/fuelplan/fuelplan/solver/internal/replenish$, desc: only Solve calls this stage}
            - {pkg: github.com/fuelplan/fuelplan/solver/internal/rounds$, desc: only Solve calls this stage}
            - {pkg: github.com/fuelplan/fuelplan/solver/internal/compile$, desc: only Solve calls this stage}
            - {pkg: github.com/fuelplan/fuelplan/solver/internal/manual$, desc: only Solve calls this stage}
            - {pkg: github.com/fuelplan/fuelplan/solver/internal/search$, desc: only Solve calls this stage}
        restock:
          files: ["${base-path}/solver/restock/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/sync
            - github.com/fuelplan/fuelplan/solver/model
            - github.com/fuelplan/fuelplan/solver/internal/rounds/
            - github.com/fuelplan/fuelplan/solver/restock/
        solver-does-no-io:
          files: ["${base-path}/solver/**", "!$test"]
          list-mode: lax
          deny:
            - {pkg: os, desc: the solver does no I/O}
            - {pkg: net, desc: the solver does no I/O}
            - {pkg: log, desc: the solver reports through its result}
            - {pkg: database, desc: the solver knows no database}
        migrations:
          files: ["${base-path}/migrations/*.go", "!$test"]
          list-mode: strict
          allow: [$gostd]
        store:
          files: ["${base-path}/store/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/fuelplan/fuelplan/internal/input/forecast
            - github.com/fuelplan/fuelplan/internal/input/table
            - github.com/fuelplan/fuelplan/migrations
            - github.com/fuelplan/fuelplan/solver/model
          deny:
            - {pkg: github.com/fuelplan/fuelplan/, desc: "store imports only the model, what declares its tables, and the forecast"}
        scheduler:
          files: ["${base-path}/scheduler/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/fuelplan/fuelplan/solver
            - github.com/fuelplan/fuelplan/store
            - github.com/fuelplan/fuelplan/internal/service/cronspec
          deny:
            - {pkg: github.com/fuelplan/fuelplan/, desc: scheduler imports only the store and the solver and the cron parser}
        configs:
          files: ["${base-path}/configs/*.go", "!$test"]
          list-mode: lax
          allow:
            - github.com/fuelplan/fuelplan/internal/input/table
            - github.com/fuelplan/fuelplan/internal/service/cronspec
            - github.com/fuelplan/fuelplan/solver/model
          deny:
            - {pkg: github.com/fuelplan/fuelplan/, desc: configs imports only the model and what its settings name}
        internal:
          files: ["${base-path}/internal/**", "!$test", "!**/*test/*.go"]
          list-mode: lax
          deny:
            - {pkg: github.com/fuelplan/fuelplan/configs, desc: the commands pass settings down as plain values}
            - {pkg: github.com/fuelplan/fuelplan/scheduler, desc: only the commands start a pass}
        one-settings-library:
          files: ["!${base-path}/configs/*.go"]
          list-mode: lax
          deny:
            - {pkg: github.com/spf13/viper, desc: settings are declared in configs}
        test-helpers:
          files: ["!$test", "!**/*test/*.go"]
          list-mode: lax
          deny:
            - {pkg: github.com/fuelplan/fuelplan/internal/testkit/pgtest, desc: it is for tests}
            - {pkg: github.com/fuelplan/fuelplan/internal/testkit/storetest, desc: it is for tests}

    errcheck:
      exclude-functions:
        # Text for people, on a terminal or a response: a failed write has nowhere to be reported.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln

    forbidigo:
      forbid:
        - {pattern: '^(fmt\.Print(|f|ln)|print|println)$', msg: write to the command's output or the log}

    gocritic:
      disabled-checks:
        - ifElseChain # A chain with short statements often reads better than a switch.

    gosec:
      excludes:
        - G104 # errcheck reports unchecked errors.
        - G115 # The model's limits bound every number that is narrowed.
        - G204 # Starting PostgreSQL, psql and solvers is the job, and no shell is involved.
        - G304 # The program reads the files that its user names.
        - G703 # The same, found by taint analysis.
        - G301 # Reports and starter folders are for sharing; the user's umask decides.
        - G302 # The same.
        - G306 # The same.
        - G404 # The search needs seeded, repeatable random numbers, and nothing secret uses them.
        - G602 # It cannot follow bounds that a caller has checked.

    misspell:
      # Words of other languages that files are read in.
      ignore-rules: [commandes, decembre, producto]

    nolintlint:
      require-explanation: true
      require-specific: true

  exclusions:
    rules:
      # A deferred close or rollback releases what is already read or committed.
      - {linters: [errcheck], source: '^\s*defer .*\.(Close|Rollback)\('}
      # Tests make up passwords and files, and end with their process.
      - {linters: [gosec, noctx], path: '_test\.go$'}
      # Examples print what go test compares.
      - {linters: [forbidigo], path: 'example_test\.go$'}
