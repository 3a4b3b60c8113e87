"""Readers that turn files into events, or into problems that name their place and cause."""
