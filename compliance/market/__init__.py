"""The market's calendar, places and quantities, and the one way that each is written."""
