"""Help, listing, tracing and halting."""
