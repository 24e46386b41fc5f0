"""Inspecting, building and ordering terms."""
