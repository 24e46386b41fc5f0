"""The predicates for `clp.fd.user`, and propagators written in Prolog."""
