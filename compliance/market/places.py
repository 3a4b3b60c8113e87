"""Load Zones and the Localities that they lie in."""

ZONES = tuple("ABCDEFGHIJK")
LOCALITIES = ("NYCA", "G-J", "NYC", "LI")

# As NYISO's files and reports name them.
ZONE_NAMES = {
    "A": ("WEST",),
    "B": ("GENESE", "Genesee"),
    "C": ("CENTRL", "Central"),
    "D": ("NORTH",),
    "E": ("MHK VL", "Mohawk Valley"),
    "F": ("CAPITL", "Capital"),
    "G": ("HUD VL", "Hudson Valley"),
    "H": ("MILLWD", "Millwood"),
    "I": ("DUNWOD", "Dunwoodie"),
    "J": ("N.Y.C.", "New York City"),
    "K": ("LONGIL", "Long Island", "LI"),
}

_SMALLEST = {"G": "G-J", "H": "G-J", "I": "G-J", "J": "NYC", "K": "LI"}


def locality_of(zone: str) -> str:
    """The smallest locality that holds the zone."""
    return _SMALLEST.get(zone, "NYCA")


# From the inside out, each with the locality that it lies in.
OUTER = {"NYC": "G-J", "LI": "NYCA", "G-J": "NYCA", "NYCA": None}


def around(locality: str) -> list[str]:
    """The locality and those that it lies in, from the inside out."""
    outer = OUTER[locality]
    return [locality, *(around(outer) if outer else ())]


def lies_in(locality: str, outer: str) -> bool:
    return outer in around(locality)
