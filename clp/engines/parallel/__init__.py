"""One search, divided among processes."""
