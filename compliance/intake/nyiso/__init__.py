"""Readers for the files that NYISO publishes."""
