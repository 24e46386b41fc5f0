"""Streams, files, reading and writing."""
