"""The tariff's terms in plain words, for each page that uses them and for the manual."""

import re

TERMS = {
    "ACL": "Average Coincident Load: an SCR's usual load in peak hours, from which its reduction "
    "is measured.",
    "CAF": "Capacity Accreditation Factor: the share of a resource's MW that counts toward "
    "reliability.",
    "Capability Period": "Summer is May to October, and winter is November to April.",
    "Capability Year": "May to April.",
    "Change of Status": "A lasting fall in an SCR's load, which its RIP must report.",
    "CRIS": "Capacity Resource Interconnection Service: the most MW that a resource has the right "
    "to deliver as capacity.",
    "CSR": "Co-located Storage Resources: storage and another generator behind one connection.",
    "Derating factor": "The share of a resource's capacity that is expected to be unavailable.",
    "DMNC": "Dependable Maximum Net Capability: a resource's tested output.",
    "DSASP": "Demand Side Ancillary Services Program, in which an SCR may also take part.",
    "FERC": "The Federal Energy Regulatory Commission.",
    "G-J": "The locality of Load Zones G to J: the lower Hudson Valley and New York City.",
    "ICAP": "Installed Capacity: the lesser of a resource's DMNC and its CRIS.",
    "ICE": "Installed Capacity Equivalent: the MW that a resource must offer to back the UCAP "
    "that it sold.",
    "LBMP": "Locational Based Marginal Price: the price of energy at a place, in $/MWh.",
    "LSE": "Load Serving Entity: a company that supplies customers, and so must buy capacity.",
    "MST": "NYISO's Market Administration and Control Area Services Tariff.",
    "NYCA": "The New York Control Area: the whole state's grid.",
    "Peak Load Window": "The hours of the day in which a resource of limited duration must be "
    "available.",
    "PTID": "NYISO's number for a point on the grid.",
    "Rate Schedule 1": "The charge that pays for running the ISO. Most money collected reduces it.",
    "RIP": "Responsible Interface Party: the company that enrolls SCRs and answers for them.",
    "SCR": "Special Case Resource: a customer that is paid to stand ready to cut its load.",
    "SRE": "Supplemental Resource Evaluation: the ISO's call for more supply after the Day-Ahead "
    "Market.",
    "True-up": "An entry that corrects an amount already posted.",
    "UCAP": "Unforced Capacity: ICAP reduced by the CAF and the derating factor. It is what is "
    "bought and sold.",
    "UDR": "Unforced Capacity Deliverability Rights: a line that lets outside capacity count in a "
    "locality.",
}
_USED = re.compile(rf"\b({'|'.join(map(re.escape, TERMS))})s?\b(?!-| Ledger)")


def used_in(text: str) -> list[tuple[str, str]]:
    found = set(_USED.findall(text))
    return [(term, meaning) for term, meaning in TERMS.items() if term in found]
