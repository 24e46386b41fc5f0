"""A Model solved elsewhere: CP-SAT, LP, local search and workers. Each is imported on use."""
