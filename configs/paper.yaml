# The annealer of F. Xagoraris's diploma thesis (University of Western Macedonia, 2024):
#   fuelplan solve examples/volos --config configs/paper.yaml
# Unlike the thesis, it starts from a greedy plan, tests loading exactly, and
# refuses a trip that cannot be loaded instead of charging 3,000 for it.
solver:
  method: anneal
  threads: 1
  moves:
    ruin_recreate: 0
    swap_trucks: 1
    swap_neighbours: 1
    swap_cells: 1
  cooling:
    start: 1e9
    end: 1e-8
    factor: 0.991
    moves_per_step: 50
