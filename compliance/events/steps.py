"""Steps that the product itself records, once its guards have allowed them.

No file can hold one.
"""

from datetime import date
from typing import Annotated, ClassVar

from compliance.events import kinds
from compliance.events.base import Event
from compliance.events.fields import Day, Dollars, Id, Label, MonthName, Name, Text
from compliance.market import words

Count = Annotated[int, kinds.Quantity(places=0, most=10**15)]
LongText = Annotated[str, kinds.Text(20_000)]


class Document(kinds.Kind):
    """JSON that is kept exactly as issued. Pages show it in their own way."""

    expected = "text"

    def read(self, value: str) -> str:
        return value

    def show(self, value: str) -> str:
        return "As issued"


class Step(Event, kw_only=True):
    day: Day
    by: Name

    @property
    def happened(self) -> date:
        return self.day


class CaseStep(Step, kw_only=True):
    """Numbered within its case, so that each step has a key of its own and corrects none."""

    key_fields = ("case", "step")
    internal: ClassVar[bool] = False

    case: Id
    step: Count
    participant: Id
    rule: Id
    about: Annotated[Name, Label("Subject")]
    month: MonthName

    @property
    def what(self) -> str:
        raise NotImplementedError

    def describe(self) -> str:
        return f"Case {self.case}: {self.what}"


class CaseAssignment(CaseStep, tag="case_assignment", kw_only=True):
    title = "Case assigned"
    internal = True

    assignee: Name

    @property
    def what(self) -> str:
        return f"Assigned to {self.assignee}"


class CaseComment(CaseStep, tag="case_comment", kw_only=True):
    title = "Internal comment"
    internal = True

    text: LongText

    @property
    def what(self) -> str:
        return "Internal comment"


class CaseDismissal(CaseStep, tag="case_dismissal", kw_only=True):
    title = "Case dismissed"
    internal = True

    amount: Dollars
    text: Annotated[LongText, Label("Reason")]

    @property
    def what(self) -> str:
        return f"Dismissed, with findings of {words.money(self.amount)}"


class Notice(CaseStep, tag="notice", kw_only=True):
    """Holds the figures and words as issued, so that no later change can rewrite them."""

    title = "Notice"

    number: Id
    amends: Id | None = None
    addressee: Name
    heading: Name
    amount: Dollars
    respond_by: Day | None = None
    letter: Annotated[str, Document()]
    findings: Annotated[str, Document()]
    assessed_on: Day
    rules_version: Id
    checkpoint: Name

    @property
    def what(self) -> str:
        return (
            f"{'Amended notice' if self.amends else 'Notice'} {self.number} "
            f"issued, for {words.money(self.amount)}"
        )


class _FromParticipant(CaseStep, kw_only=True):
    text: LongText
    # Each is the file's SHA-256, a space and its name.
    attachments: Annotated[tuple[str, ...], kinds.Several(kinds.Text(), ordered=True)] | None = None

    @property
    def files(self) -> list[tuple[str, str]]:
        return [(each[:64], each[65:]) for each in self.attachments or ()]


class CaseResponse(_FromParticipant, tag="case_response", kw_only=True):
    title = "Response to a notice"

    @property
    def what(self) -> str:
        return "The participant responded"


class Dispute(_FromParticipant, tag="dispute", kw_only=True):
    title = "Dispute"

    @property
    def what(self) -> str:
        return "The participant disputed the amount"


class _Decision(CaseStep, kw_only=True):
    amount: Dollars
    text: Annotated[LongText | None, Label("Reason")] = None


class CaseProposal(_Decision, tag="case_proposal", kw_only=True):
    title = "Amount proposed"
    internal = True

    @property
    def what(self) -> str:
        return f"{words.money(self.amount)} proposed, for a second officer to approve"


class CaseReturn(CaseStep, tag="case_return", kw_only=True):
    title = "Proposal sent back"
    internal = True

    text: Annotated[LongText, Label("Reason")]

    @property
    def what(self) -> str:
        return "The proposal was sent back"


class Imposition(_Decision, tag="imposition", kw_only=True):
    title = "Amount imposed"

    proposed_by: Name | None = None

    @property
    def what(self) -> str:
        return f"{words.money(self.amount)} imposed"


class CaseWithdrawal(CaseStep, tag="case_withdrawal", kw_only=True):
    title = "Notice withdrawn"

    text: Annotated[LongText, Label("Reason")]

    @property
    def what(self) -> str:
        return "The notice was withdrawn, and nothing is owed"


class _Relief(_Decision, kw_only=True):
    out_of: Annotated[Dollars, Label("The findings at that time")]


class CaseWaiver(_Relief, tag="case_waiver", kw_only=True):
    title = "Waiver of an amount"

    @property
    def what(self) -> str:
        return f"A waiver leaves at most {words.money(self.amount)} owed"


class DisputeOutcome(_Relief, tag="dispute_outcome", kw_only=True):
    title = "Outcome of a dispute"

    @property
    def what(self) -> str:
        return f"The dispute was decided: {words.money(self.amount)} is owed"


class InformationWarning(Step, tag="information_warning", kw_only=True):
    title = "Warning of late information"
    key_fields = ("participant", "ref", "due")

    participant: Id
    ref: Id
    due: Day
    text: Text

    def describe(self) -> str:
        return f"{self.participant} was warned that {self.ref} is past due"


CASE_STEPS: tuple[type[CaseStep], ...] = (
    CaseAssignment,
    CaseComment,
    CaseDismissal,
    Notice,
    CaseResponse,
    CaseProposal,
    CaseReturn,
    Imposition,
    CaseWithdrawal,
    CaseWaiver,
    Dispute,
    DisputeOutcome,
)
