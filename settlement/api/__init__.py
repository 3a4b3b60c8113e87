"""The API's routes for what is owed."""
