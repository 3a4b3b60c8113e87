"""Where a case stands, from its steps alone."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

import msgspec

from compliance.events import steps
from compliance.market.quantities import NO_DOLLARS
from settlement.tariff.findings import Finding, reference


class Stage(StrEnum):
    REVIEW = "review"
    DISMISSED = "dismissed"
    NOTICED = "noticed"
    RESPONDED = "responded"
    PROPOSED = "proposed"
    IMPOSED = "imposed"
    WITHDRAWN = "withdrawn"
    DISPUTED = "disputed"
    DECIDED = "decided"


STAGES = {
    Stage.REVIEW: "To review",
    Stage.DISMISSED: "Dismissed",
    Stage.NOTICED: "Awaiting a response",
    Stage.RESPONDED: "Awaiting a decision",
    Stage.PROPOSED: "Awaiting approval",
    Stage.IMPOSED: "Imposed",
    Stage.WITHDRAWN: "Withdrawn",
    Stage.DISPUTED: "Disputed",
    Stage.DECIDED: "Dispute decided",
}
HEARING = (Stage.NOTICED, Stage.RESPONDED, Stage.PROPOSED)
SETTLED = (Stage.IMPOSED, Stage.DISPUTED, Stage.DECIDED)


def case_id(participant: str, rule: str, subject: str, month: str) -> str:
    """One subject's findings under one rule that end in one month make one case."""
    return reference("C", participant, rule, subject, month)


def findings_in(notice: steps.Notice) -> list[Finding]:
    return msgspec.json.decode(notice.findings, type=list[Finding])


@dataclass
class State:
    stage: Stage = Stage.REVIEW
    history: list[steps.CaseStep] = field(default_factory=list)
    assignee: str = ""
    notice: steps.Notice | None = None
    proposal: steps.CaseProposal | None = None
    dismissal: steps.CaseDismissal | None = None
    responded: bool = False
    imposed: Decimal = NO_DOLLARS
    relief: steps.CaseWaiver | steps.DisputeOutcome | None = None

    @classmethod
    def after(cls, taken: Iterable[steps.CaseStep]) -> "State":
        state = cls()
        for step in taken:
            state.take(step)
        return state

    def capped(self, amount: Decimal) -> Decimal:
        """A waiver or a dispute's outcome stands. Only a later rise in the findings is added."""
        if self.relief is None:
            return amount
        return min(amount, self.relief.amount + max(amount - self.relief.out_of, NO_DOLLARS))

    @property
    def ceiling(self) -> Decimal:
        return self.capped(self.notice.amount if self.notice else NO_DOLLARS)

    def take(self, step: steps.CaseStep) -> None:
        self.history.append(step)
        match step:
            case steps.CaseAssignment():
                self.assignee = step.assignee
            case steps.CaseDismissal():
                self.stage, self.dismissal = Stage.DISMISSED, step
            case steps.Notice():
                self._take_notice(step)
            case steps.CaseResponse():
                self._take_response(step)
            case steps.CaseProposal():
                self.stage, self.proposal = Stage.PROPOSED, step
            case steps.CaseReturn():
                self._back_to_hearing()
            case steps.Imposition():
                self.stage, self.imposed, self.proposal = Stage.IMPOSED, step.amount, None
            case steps.CaseWithdrawal():
                self.stage, self.imposed, self.proposal = Stage.WITHDRAWN, NO_DOLLARS, None
            case steps.CaseWaiver():
                self.relief, self.imposed = step, min(self.imposed, step.amount)
                if self.proposal:
                    self._back_to_hearing()
            case steps.Dispute():
                self.stage = Stage.DISPUTED
            case steps.DisputeOutcome():
                self.stage, self.imposed, self.relief = Stage.DECIDED, step.amount, step

    def _back_to_hearing(self) -> None:
        self.stage, self.proposal = Stage.RESPONDED if self.responded else Stage.NOTICED, None

    def _take_response(self, response: steps.CaseResponse) -> None:
        """A proposal made before this was read must be made again, but not without end."""
        due = self.notice.respond_by if self.notice else None
        heard_out = self.responded and due is not None and response.day > due
        self.responded = True
        if not heard_out:
            self._back_to_hearing()

    def _take_notice(self, notice: steps.Notice) -> None:
        """A lower amount applies at once. One that opens a hearing has a date to respond by."""
        self.notice = notice
        self.imposed = min(self.imposed, self.ceiling)
        if not notice.amount:
            self.stage, self.proposal = Stage.WITHDRAWN, None
        elif notice.respond_by:
            self.responded = False
            self._back_to_hearing()
