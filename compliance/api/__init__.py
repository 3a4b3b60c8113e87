"""The API's common parts, and its routes for events."""
