"""library(clpq) and library(clpr): terms to the exact linear store, and back."""
