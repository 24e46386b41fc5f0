"""The clause compiler, the database and the run loop."""
