"""Every step that can be taken in a case, with who may take it and what the system refuses."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeVar

from django.core.files.uploadedfile import UploadedFile

from compliance.access import users
from compliance.access.actors import APPROVERS, OFFICERS, PARTICIPANTS, Actor
from compliance.access.models import Role
from compliance.errors import Conflict, Refusal
from compliance.events import steps
from compliance.log.append import Stamp, Writer, append_step, writing
from compliance.market import words
from compliance.market.calendar import Month
from settlement import present
from settlement.cases import attachments, correspondence, files, notices
from settlement.cases.files import CaseFile
from settlement.cases.state import HEARING, SETTLED, Stage, State
from settlement.ledger import posting

S = TypeVar("S", bound=steps.CaseStep)


@dataclass(frozen=True)
class Given:
    text: str = ""
    amount: Decimal | None = None
    assignee: str = ""
    attachments: list[UploadedFile[bytes]] = field(default_factory=list)


@dataclass(frozen=True)
class Turn:
    file: CaseFile
    actor: Actor
    writer: Writer
    given: Given

    def step(self, kind: type[S], **fields: Any) -> S:
        case = self.file.case
        return kind(
            case=case.id,
            step=len(self.file.state.history) + 1,
            participant=case.participant,
            rule=case.rule,
            about=case.subject,
            month=Month(case.month),
            day=self.writer.stamp.today,
            by=self.actor.name,
            **fields,
        )

    def text(self, what: str = "a reason") -> str:
        if not self.given.text.strip():
            raise Refusal(f"Give {what}.")
        return self.given.text

    def amount(self, most: Decimal, limit: str) -> Decimal:
        if self.given.amount is None or self.given.amount < 0:
            raise Refusal("Give an amount.")
        if self.given.amount > most:
            raise Refusal(f"The amount cannot be above {limit}, {words.money(most)}.")
        return self.given.amount


def _assign(turn: Turn) -> steps.CaseStep:
    if not users.officers().filter(username=turn.given.assignee).exists():
        raise Refusal("Choose an officer.")
    return turn.step(steps.CaseAssignment, assignee=turn.given.assignee)


def _comment(turn: Turn) -> steps.CaseStep:
    return turn.step(steps.CaseComment, text=turn.text("the comment"))


_ONLY_BY_WAIVER = "A charge under 5.14 can be lowered only by a waiver or a dispute's outcome."


def _dismiss(turn: Turn) -> steps.CaseStep:
    if turn.file.case.is_charge and turn.file.state.capped(turn.file.amount):
        raise Refusal(_ONLY_BY_WAIVER)
    return turn.step(steps.CaseDismissal, amount=turn.file.amount, text=turn.text())


def _notice(turn: Turn) -> steps.CaseStep:
    return turn.step(steps.Notice, **notices.contents(turn.file, turn.writer))


def _respond(turn: Turn) -> steps.CaseStep:
    return turn.step(
        steps.CaseResponse,
        text=turn.text("your response"),
        attachments=attachments.keep(turn.given.attachments),
    )


def _check_imposable(turn: Turn, amount: Decimal) -> None:
    file, state = turn.file, turn.file.state
    due = state.notice.respond_by if state.notice else None
    if not state.responded and due and turn.writer.stamp.today <= due:
        raise Refusal(
            f"The participant has not responded, and has until the end of {words.day(due)}."
        )
    notices.check_assessed(file, turn.writer)
    if file.unsettled or amount > file.amount:
        raise Refusal("The findings no longer support that amount. Issue an amended notice first.")
    if file.case.is_charge and amount < state.ceiling:
        raise Refusal(_ONLY_BY_WAIVER)


def _impose(turn: Turn) -> steps.CaseStep:
    ceiling = turn.file.state.ceiling
    amount = (
        ceiling
        if turn.given.amount is None
        else turn.amount(ceiling, "what was noticed, less any waiver")
    )
    _check_imposable(turn, amount)
    reason = (
        turn.text("a reason for imposing less") if amount < ceiling else turn.given.text or None
    )
    large = amount > present.parameter("approval_threshold", turn.writer.stamp.today)
    return turn.step(steps.CaseProposal if large else steps.Imposition, amount=amount, text=reason)


def _approve(turn: Turn) -> steps.CaseStep:
    proposal = turn.file.state.proposal
    if proposal is None or proposal.by == turn.actor.name:
        raise Refusal("A second officer must approve: you proposed this amount.")
    _check_imposable(turn, proposal.amount)
    return turn.step(
        steps.Imposition, amount=proposal.amount, text=proposal.text, proposed_by=proposal.by
    )


def _send_back(turn: Turn) -> steps.CaseStep:
    return turn.step(steps.CaseReturn, text=turn.text())


def _withdraw(turn: Turn) -> steps.CaseStep:
    if imposed := turn.file.state.imposed:
        raise Refusal(
            f"{words.money(imposed)} is already imposed, and a withdrawal would undo that too. "
            "To add nothing to it, impose that amount."
        )
    if turn.file.case.is_charge and turn.file.state.ceiling:
        raise Refusal(f"{_ONLY_BY_WAIVER} If its findings are gone, issue an amended notice.")
    return turn.step(steps.CaseWithdrawal, text=turn.text())


def _waive(turn: Turn) -> steps.CaseStep:
    state = turn.file.state
    # Until an amount is imposed, a waiver may replace one that was recorded wrongly.
    decided = any(isinstance(each, steps.Imposition) for each in state.history)
    most = state.ceiling if decided else turn.file.at_issue
    most = state.imposed if state.stage in SETTLED else most
    amount = turn.amount(most, "what is owed now")
    return turn.step(
        steps.CaseWaiver,
        amount=amount,
        out_of=turn.file.at_issue,
        text=turn.text("the order or decision that grants it"),
    )


def _dispute(turn: Turn) -> steps.CaseStep:
    return turn.step(
        steps.Dispute,
        text=turn.text("your grounds"),
        attachments=attachments.keep(turn.given.attachments),
    )


def _decide(turn: Turn) -> steps.CaseStep:
    amount = turn.amount(turn.file.state.imposed, "what was imposed")
    return turn.step(
        steps.DisputeOutcome,
        amount=amount,
        out_of=turn.file.at_issue,
        text=turn.text("the outcome's grounds"),
    )


@dataclass(frozen=True)
class Action:
    """`asks` gives the label of each field of `Given` that the step takes."""

    name: str
    title: str
    roles: frozenset[Role]
    stages: Collection[Stage]
    take: Callable[[Turn], steps.CaseStep]
    asks: dict[str, str] = field(default_factory=dict)


_OPEN = (Stage.REVIEW, *HEARING, *SETTLED)
ACTIONS = {
    action.name: action
    for action in (
        Action("notice", "Issue a notice", OFFICERS, tuple(Stage), _notice),
        Action(
            "respond",
            "Respond",
            PARTICIPANTS,
            HEARING,
            _respond,
            {"text": "Your response", "attachments": "Attachments"},
        ),
        Action(
            "impose",
            "Impose",
            OFFICERS,
            (Stage.NOTICED, Stage.RESPONDED),
            _impose,
            {"amount": "Amount", "text": "Reason, if it is less than in full"},
        ),
        Action("approve", "Approve", APPROVERS, (Stage.PROPOSED,), _approve),
        Action(
            "send_back",
            "Send back",
            APPROVERS,
            (Stage.PROPOSED,),
            _send_back,
            {"text": "Reason (internal)"},
        ),
        Action(
            "dispute",
            "Dispute",
            PARTICIPANTS,
            (Stage.IMPOSED,),
            _dispute,
            {"text": "Your grounds", "attachments": "Attachments"},
        ),
        Action(
            "decide",
            "Record the dispute's outcome",
            OFFICERS,
            (Stage.DISPUTED,),
            _decide,
            {"amount": "Amount owed", "text": "Grounds"},
        ),
        Action(
            "dismiss",
            "Dismiss",
            OFFICERS,
            (Stage.REVIEW, Stage.DISMISSED),
            _dismiss,
            {"text": "Reason (internal)"},
        ),
        Action("withdraw", "Withdraw the notice", OFFICERS, HEARING, _withdraw, {"text": "Reason"}),
        Action(
            "waive",
            "Record a waiver",
            OFFICERS,
            _OPEN,
            _waive,
            {"amount": "Amount that remains", "text": "The order or decision that grants it"},
        ),
        Action("assign", "Assign", OFFICERS, tuple(Stage), _assign, {"assignee": "Officer"}),
        Action(
            "comment", "Comment", OFFICERS, tuple(Stage), _comment, {"text": "Comment (internal)"}
        ),
    )
}


def open_to(actor: Actor, file: CaseFile) -> list[Action]:
    """Leaves out what could only be refused, or would change nothing."""
    state, charge = file.state, file.case.is_charge
    pointless = {
        "notice": not notices.may_follow(file),
        "dismiss": (state.stage is Stage.DISMISSED and not file.changed)
        or (charge and state.capped(file.amount)),
        "withdraw": state.imposed or (charge and state.ceiling),
        "approve": state.proposal and state.proposal.by == actor.name,
    }
    return [
        each
        for each in ACTIONS.values()
        if actor.role in each.roles and state.stage in each.stages and not pointless.get(each.name)
    ]


def act(
    case: str, name: str, actor: Actor, stamp: Stamp, given: Given, seen: str = ""
) -> steps.CaseStep:
    """`seen` is the case's version as an officer read it, or a participant's notice."""
    action = ACTIONS[name]
    with writing(stamp) as writer:
        file = files.file_of(case)
        if file is None or actor.participant not in ("", file.case.participant):
            raise Conflict("The case has no findings any more.")
        if actor.role not in action.roles:
            raise Refusal("Your role does not allow this step.")
        if actor.is_staff and seen != file.version:
            raise Conflict(
                "The case changed after you opened it, so nothing was done. Look at it again."
            )
        notice = file.state.notice
        if not actor.is_staff and notice and seen not in ("", notice.number):
            raise Conflict(
                f"Notice {notice.number} was issued after you opened this case, so nothing "
                "was sent. Read it first."
            )
        if file.state.stage not in action.stages:
            raise Conflict("The case is not at a stage that allows this step.")
        step = action.take(Turn(file, actor, writer, given))
        append_step(writer, step)
        files.refresh([case])
        correspondence.tell_of(step, file, stamp.now)
        posting.follow(step, State.after([*file.state.history, step]), writer)
    return step
