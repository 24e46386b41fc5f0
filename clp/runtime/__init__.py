"""What built-ins share, with no predicates: streams, sources, libraries and error messages."""
