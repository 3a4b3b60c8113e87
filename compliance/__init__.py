"""What happened: the typed events, the readers that find them in files, and the log."""
