"""The typed events: the public input format, and the only thing that the log holds."""
