"""The default optimiser: several methods that take turns, and share what they find."""
