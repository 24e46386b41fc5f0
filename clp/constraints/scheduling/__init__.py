"""The predicates for `clp.fd.scheduling`."""
