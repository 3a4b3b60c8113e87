"""The tariff's rules: pure functions from facts and a date to findings."""
