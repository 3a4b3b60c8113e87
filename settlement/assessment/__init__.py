"""Runs: they bring the stored findings up to date with the log."""
