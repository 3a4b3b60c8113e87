"""A notice's evidence file, and the check of its amount with no database."""

from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

import msgspec

from compliance.errors import Refusal
from compliance.events import codec, parsing
from compliance.filing import MemoryLog, NothingToRetract
from compliance.market.quantities import total
from settlement.tariff import engine
from settlement.tariff.findings import Finding, UsedParameter, reference

FORMAT = "icap-ledger-evidence-1"


class Claim(msgspec.Struct):
    id: str
    rule: str
    subject: str
    period: str
    amount: str


class Evidence(msgspec.Struct):
    format: str
    notice: str
    participant: str
    amount: str
    assessed_on: date
    rules_version: str
    checkpoint: str
    parameters: list[UsedParameter]
    findings: list[Claim]
    events: list[dict[str, Any]]


class Recomputed(NamedTuple):
    evidence: Evidence
    findings: list[tuple[Claim, Finding | None]]

    @property
    def amount(self) -> Decimal:
        return total(found.amount for _, found in self.findings if found)

    @property
    def matches(self) -> bool:
        each_matches = all(
            found and str(found.amount) == claim.amount for claim, found in self.findings
        )
        return each_matches and str(self.amount) == self.evidence.amount

    @property
    def other_parameters(self) -> list[UsedParameter]:
        """Those that had another value when the notice was issued."""
        issued = {(each.name, each.value) for each in self.evidence.parameters}
        used = {each for _, found in self.findings if found for each in found.parameters}
        return sorted(
            (each for each in used if (each.name, each.value) not in issued),
            key=lambda each: each.name,
        )


def recompute(content: bytes) -> Recomputed:
    try:
        evidence = msgspec.convert(codec.from_json(content), Evidence)
        if evidence.format != FORMAT:
            raise Refusal(f"This release reads {FORMAT}, and the file is {evidence.format}.")
        log = MemoryLog(map(parsing.parse, evidence.events))
        found = {each.id: each for each in engine.assess(log, evidence.assessed_on)}
    except (ValueError, KeyError, ArithmeticError, RecursionError, NothingToRetract) as error:
        raise Refusal(f"This is not an evidence file that can be read: {error}") from None
    claimed = [
        (each, reference("F", each.rule, evidence.participant, each.subject, each.period))
        for each in evidence.findings
    ]
    return Recomputed(evidence, [(claim, found.get(key)) for claim, key in claimed])
