"""Who may do what: roles, sign-in, tokens, and what is a participant's own."""
