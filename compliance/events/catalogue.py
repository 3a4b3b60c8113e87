"""Every type of event, by topic."""

from compliance.events import bids, capacity, parties
from compliance.events.base import Event
from compliance.events.retraction import Retraction

TOPICS: dict[str, tuple[type[Event], ...]] = {
    "Who and what": (parties.Participant, parties.Resource, parties.ResourceStatus),
    "Capacity and prices": (
        capacity.Rating,
        capacity.Sale,
        capacity.ShortfallCover,
        capacity.ShortfallPurchase,
        capacity.SpotPrice,
        capacity.PeakLoadWindow,
    ),
    "Bids, outages and calls": (bids.Bid, bids.BidsComplete, bids.Outage, bids.CsrLimit),
}

# What happened in the market. These can be corrected and retracted.
FACT_TYPES = {each.type_name(): each for types in TOPICS.values() for each in types}
EVENT_TYPES: dict[str, type[Event]] = FACT_TYPES | {Retraction.type_name(): Retraction}
