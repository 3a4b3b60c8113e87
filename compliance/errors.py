class Refusal(Exception):
    """Something that the user can put right. Its text is shown to them as it is."""


class Conflict(Refusal):
    """What the user saw when they chose to act is no longer so."""
