"""From a case to the ledger: whatever changes the amount imposed posts the difference."""

from collections import defaultdict
from decimal import Decimal

from compliance.events import money, steps
from compliance.log.append import Writer
from compliance.market import words
from compliance.market.calendar import Month
from compliance.market.quantities import NO_DOLLARS, split
from settlement.cases.state import State, findings_in
from settlement.ledger import books
from settlement.ledger.journal import Fund
from settlement.tariff.catalogue import RULES
from settlement.tariff.findings import Nature

_WHY = {
    steps.Notice: "an amended notice",
    steps.CaseWaiver: "a waiver",
    steps.DisputeOutcome: "a dispute's outcome",
    steps.CaseWithdrawal: "a withdrawal",
}


def follow(step: steps.CaseStep, state: State, writer: Writer) -> None:
    """`state` is the case after the step."""
    notice = state.notice
    if notice is None or not any(isinstance(each, steps.Imposition) for each in state.history):
        return
    rule = RULES[step.rule]
    owed = _by_fund(notice, state.imposed, rule.nature)
    with books.opened(writer, step.participant) as book:
        posted = book.account.posted_for(step.case)
        differences = {
            fund: owed.get(fund, NO_DOLLARS) - posted.get(fund, NO_DOLLARS)
            for fund in sorted({*owed, *posted})
        }
        why = f", after {_WHY.get(type(step), 'a new decision')}" if posted else ""
        for fund, difference in differences.items():
            if difference:
                book.add(
                    money.Posting,
                    case=step.case,
                    notice=notice.number,
                    rule=step.rule,
                    fund=fund.kind,
                    month=Month(fund.month),
                    locality=fund.locality or None,
                    amount=difference,
                    text=f"{rule.title}: {rule.named(step.about)}, {words.period(fund.month)}{why}",
                )


def _by_fund(notice: steps.Notice, imposed: Decimal, nature: Nature) -> dict[Fund, Decimal]:
    """A lesser amount is spread over the months as the noticed one is."""
    noticed: dict[Fund, Decimal] = defaultdict(Decimal)
    for finding in findings_in(notice):
        for month, amount in finding.months.items():
            noticed[
                Fund(nature.value, month, finding.locality if nature is Nature.CHARGE else "")
            ] += amount
    return split(imposed, dict(sorted(noticed.items()))) if imposed else {}
