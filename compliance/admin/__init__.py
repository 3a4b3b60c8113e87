"""The officers' pages for what happened: the event log, its forms and uploads."""
