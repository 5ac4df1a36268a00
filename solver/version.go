package solver

// SearchVersion names the search of this build. Within one version, the same
// problem, seed, threads and counts of moves give the same plan. Raise it in any
// release that changes a seeded plan, so that a replay can tell a change from a fault.
func SearchVersion() int { return 2 }
