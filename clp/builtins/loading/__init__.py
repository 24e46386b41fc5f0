"""Loading and expanding source text."""
