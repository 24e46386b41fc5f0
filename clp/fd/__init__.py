"""Integer domains and variables, and the kinds of constraint with their propagators."""
