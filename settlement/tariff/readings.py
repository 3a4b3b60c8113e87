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
    CEILING = (
        "5.12.12",
        "The SRE penalty and the firm-fuel amount are sanctions: ceilings "
        "that the ISO may lower after notice.",
    )
    ROUND_DOWN = (
        "5.14.2.1",
        "Shortfalls are measured in steps of 0.1 MW. We round down, in "
        "UCAP terms, for each subject and month.",
    )
    STATUS_ON_FIRST_DAY = (
        "5.12.6.2",
        "A resource that is mothballed, inactive, ineligible or retired on a month's "
        "first day is qualified for nothing in that month.",
    )
    CURTAILMENT_PRICE = (
        "5.12.12.2",
        "Of several curtailments in one hour, the highest price "
        "applies. A negative price counts as zero.",
    )
    SRE_HOURS = (
        "5.12.12.2",
        "N is the number of distinct hours in the month touched by "
        "the calls that name the resource.",
    )
    CERTIFIED_TERM = (
        "5.14.2.2",
        "The certified term is the unbroken run of months around the failure, within one "
        "Capability Period, in which the resource supplies capacity.",
    )
    MONTHLY_PRICE = (
        "5.14.2.2",
        "The tariff's “÷ 12 months” dates from when the charge was a yearly "
        "figure, so a monthly price is not divided again.",
    )
    PURCHASE_ONCE = (
        "5.14.2.1",
        "Paying the clearing price for capacity bought on its behalf is also the charge "
        "set for an auction that clears short. It is not assessed twice.",
    )
    RECEIPT_DAY = ("5.12.12.1", "The day on which late information arrives is its last late day.")
    ELECTED_LEVEL = (
        "5.12.12.3.3",
        "An outage is “for the MW level it has elected” in an hour in which the forced "
        "fuel outages together leave less than the elected MW.",
    )
    NET_UCAP = (
        "5.12.6.2",
        "Net-UCAP follows its clause, which applies no CAF. The Installed Capacity "
        "Equivalent of a sale is its share of Net-UCAP, times Net-ICAP.",
    )
    HOST_LOAD_DATA = (
        "5.12.6.1.2.1",
        "The Average Coincident Host Load needs a reading for every NYCA peak hour, "
        "since a missing one may be among the highest.",
    )
    BUSINESS_DAYS = ("5.12.15.2", "A business day is a weekday that is not a US federal holiday.")
    VERIFICATION_DEADLINE = (
        "5.12.11.1.2",
        "The tariff sets no date for verification data. We allow the same time after the "
        "period's end as performance data has after a call.",
    )
    NEW_METER = (
        "5.12.11.1.2",
        "If too few peak hours follow the meter's installation, a Provisional "
        "ACL is not verified and has no shortfall.",
    )
    PORTFOLIO_BESIDE = (
        "5.14.2.3.4",
        "A RIP's portfolio shortfall stands beside the shortfalls of its single SCRs.",
    )
    RECOVERED_ONCE = (
        "5.12.11.1",
        "A payment that was erroneous and is also recovered for want of data is recovered once.",
    )
    INSIDE_OUT = (
        "5.14.1.3",
        "An LSE's shortfall in a locality counts toward the localities "
        "around it, so that no MW is paid for twice.",
    )
    LOAD_SHIFT = (
        "5.11.3",
        "A load shift is paid on the load's share of the requirements, each MW once, at "
        "the price of the smallest locality that needs it.",
    )
    INTEREST = (
        "5.14.3.2",
        "Interest runs at FERC's quarterly rate, by the day on a year of 365, "
        "and is compounded at each quarter's end.",
    )
    REFUND_INTEREST = (
        "5.14.3.2",
        "A refund earns interest from the day of the payment to the day it is credited. A "
        "late payment bears it from the due date, and that interest "
        "reduces the Rate Schedule 1 charge.",
    )
    REST_OF_STATE = (
        "5.14.3.2",
        "Rest of State rebates go by an LSE's NYCA share less its G-J and LI "
        "shares, so that New York City counts once.",
    )
    TAKEN_BACK = (
        "5.14.3",
        "A refund of money already passed on is recovered the way that it went: from "
        "rebates first, with no interest, and otherwise through Rate Schedule 1.",
    )
