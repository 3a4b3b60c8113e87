"""Load Zones and the Localities that they lie in."""

ZONES = tuple("ABCDEFGHIJK")
LOCALITIES = ("NYCA", "G-J", "NYC", "LI")

_SMALLEST = {"G": "G-J", "H": "G-J", "I": "G-J", "J": "NYC", "K": "LI"}


def locality_of(zone: str) -> str:
    """The smallest locality that holds the zone."""
    return _SMALLEST.get(zone, "NYCA")
