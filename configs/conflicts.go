package configs

import (
	"errors"

	"github.com/fuelplan/fuelplan/solver/model"
)

// checkConflicts refuses settings that are each valid but contradict one another.
func (l *loader) checkConflicts() {
	s := l.settings
	require := func(holds bool, key, cause string) {
		if !holds {
			l.refuse(l.sources[key], "%s: %s", key, cause)
		}
	}
	require(s.HTTP.Listen == "" || isLoopback(s.HTTP.Listen) || s.HTTP.Password != "" || s.Pages.RequireSignIn, "http.listen",
		s.HTTP.Listen+" can be reached from other machines, so http.password must be set, or http.require_sign_in")
	require(s.Pages.TLSCertificate == "" || s.Pages.TLSKey != "", "http.tls_certificate", "it needs http.tls_key")
	require(s.Pages.TLSKey == "" || s.Pages.TLSCertificate != "", "http.tls_key", "it needs http.tls_certificate")

	cooling := s.options.Cooling
	require(cooling.Factor < 1, "solver.cooling.factor", "a factor of 1 never cools")
	require(cooling.Start == 0 || cooling.End <= cooling.Start, "solver.cooling.end", "it is above solver.cooling.start")
	require(cooling.MovesPerStep == 0 || cooling.Factor > 0, "solver.cooling.moves_per_step", "it needs solver.cooling.factor")

	faults, _ := errors.AsType[model.Faults](s.rules.Validate())
	for _, fault := range faults {
		key := "rules." + fault.Column
		if source, known := l.sources[key]; known && source != byDefault {
			l.refuse(source, "%s: %s", key, fault.Message)
		} else {
			l.refuse(key, "%s", fault.Message)
		}
	}
}
