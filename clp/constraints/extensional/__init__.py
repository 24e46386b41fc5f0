"""The predicates for `clp.fd.extensional`."""
