"""engine(cpsat): a model for OR-Tools' CP-SAT."""
