"""What is owed: the tariff's rules, and the way from a finding to money."""
