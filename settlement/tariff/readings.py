"""Where the tariff is silent or unclear, the reading that we take. NYISO has confirmed none."""

from enum import Enum


class Reading(Enum):
    def __init__(self, section: str, text: str) -> None:
        self.section = section
        self.text = text

    PRICE_LOCALITY = (
        "5.12.12.2",
        "Capacity cleared in the smallest locality that holds the resource's zone. An external "
        "resource takes the NYCA price unless it delivers to a Locality over a UDR.",
    )
    SUPPLIED = (
        "5.14.2.1",
        "Capacity “sold” is the month's sales, less what the supplier covered in time and what "
        "the ISO bought on its behalf.",
    )
    ICE = (
        "5.12.7",
        "The Installed Capacity Equivalent is the UCAP supplied, divided by the CAF and by one "
        "less the derating factor.",
    )
    NOTICE_DEADLINE = (
        "5.12.7",
        "An outage counts for a day as it stood when that day's Day-Ahead Market closed. A late "
        "change neither adds to it nor undoes it.",
    )
    STORAGE_RANGE = (
        "5.12.7",
        "Storage with no duration limit must cover its whole range, so an hour's injection and "
        "withdrawal gaps add up.",
    )
    BEST_RUN = (
        "5.12.12.2",
        "A resource whose duration is shorter than the Peak Load Window is judged on its best run "
        "of consecutive hours in the window, the earliest on a tie.",
    )
    CSR_SINGLY = (
        "5.12.12.2",
        "The sanction compares each co-located generator with the site's limit. Members that pass "
        "singly and fail in sum are flagged, with no amount.",
    )
    DAILY_SHARE = (
        "5.12.12.2",
        "“Pro-rated on a daily basis” divides the monthly charge by the days in that month.",
    )
