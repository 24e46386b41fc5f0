"""The predicates for `clp.fd.counting`."""
