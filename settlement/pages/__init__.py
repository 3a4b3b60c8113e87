"""What pages show of a subject, computed from the facts by the rules' own code."""
