"""Prolog inside a Python program."""
