event grid
param grid_share = 0.5
template supply() { event lost }
