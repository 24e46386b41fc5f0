"""An exact store of linear constraints that grows and backtracks, and the questions it answers."""
