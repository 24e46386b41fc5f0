"""Linear programs: a dual simplex in floats, bounds that survive its errors, and an exact one."""
