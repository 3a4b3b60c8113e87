"""The officers' pages for what is owed."""
