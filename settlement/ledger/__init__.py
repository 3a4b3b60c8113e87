"""Follows every imposed dollar until it has been paid and passed on."""
