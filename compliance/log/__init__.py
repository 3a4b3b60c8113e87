"""The stored log: append, read as of a position, verify."""
