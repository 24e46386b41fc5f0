"""The command line and the interactive top level."""
