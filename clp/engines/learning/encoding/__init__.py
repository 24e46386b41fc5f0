"""Stating a model by literals, nogoods and explaining propagators."""
