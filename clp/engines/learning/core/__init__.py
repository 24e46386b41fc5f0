"""Bounds with their reasons, and search that learns a nogood from each conflict."""
