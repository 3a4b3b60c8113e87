"""Not a rule of the tariff: what stands in for a unit's findings when a rule raises an error."""

from compliance.market import words
from settlement.tariff.findings import Finding, Nature, Rule, Status

FAILED = Rule("rule_failed", "Could not be assessed", "5.12.12", Nature.FLAG, "Subject")
WAITS_FOR = "a fault in the program to be mended"


def finding(scope: str, period: str, subject: str, error: Exception) -> Finding:
    subject = subject or "The market"
    return Finding(
        rule=FAILED.name,
        participant="",
        subject=f"{subject} ({scope} rules)",
        period=period,
        status=Status.WAITING,
        amount=None,
        summary=f"{subject} could not be assessed for {words.period(period)}, since a rule failed.",
        waiting_for=WAITS_FOR,
        notes=[f"Tell whoever maintains the system: {type(error).__name__}: {error}"[:500]],
    )


def held_back(rule: str, participant: str, subject: str, period: str) -> Finding:
    """An earlier finding of that unit. It is neither confirmed nor withdrawn."""
    return Finding(
        rule=rule,
        participant=participant,
        subject=subject,
        period=period,
        status=Status.WAITING,
        amount=None,
        summary=f"No amount can be given now: it waits for {WAITS_FOR}.",
        waiting_for=WAITS_FOR,
    )
