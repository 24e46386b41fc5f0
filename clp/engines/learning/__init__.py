"""engine(learning): lazy clause generation over a model, in packed machine integers."""
