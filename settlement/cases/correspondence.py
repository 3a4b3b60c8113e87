"""The e-mail that goes with a step, the first-day warning, and reminders."""

from collections import defaultdict
from datetime import datetime

from django.conf import settings
from django.urls import reverse

from compliance import outbox
from compliance.access import users
from compliance.events import steps
from compliance.events.information import InformationDue, InformationReceived
from compliance.log.append import Stamp, append_step, writing
from compliance.log.reading import StoredLog
from compliance.market import words
from compliance.market.calendar import DAY
from compliance.shelf import Shelf
from settlement import present
from settlement.assessment.models import Alert
from settlement.cases import deadlines
from settlement.cases.files import CaseFile
from settlement.tariff.alerts import Matter

REMIND_DAYS_AHEAD = (7, 3, 1)


def _to_participant(
    about: str, participant: str, subject: str, paragraphs: list[str], now: datetime
) -> None:
    outbox.post(
        about,
        users.addresses_of(participant),
        subject,
        "\n\n".join([*paragraphs, settings.ISSUER]),
        now,
    )


def tell_of(step: steps.CaseStep, before: CaseFile, now: datetime) -> None:
    case = before.case
    subject = f"{step.title}: {case.under.title}, {case}"
    if isinstance(step, steps.CaseResponse | steps.Dispute):
        assigned = users.officers().filter(username=case.assignee)
        if to := [each.email for each in assigned or users.officers() if each.email]:
            outbox.post(
                step.key,
                to,
                subject,
                f"{step.what}.\n\n{outbox.address_of(case.get_absolute_url())}",
                now,
            )
    elif isinstance(step, steps.Notice) or (before.state.notice and not step.internal):
        due = step.respond_by if isinstance(step, steps.Notice) else None
        respond = f" Please respond by {words.day(due)}." if due else ""
        link = outbox.address_of(reverse("portal-case", args=[case.pk]))
        _to_participant(
            step.key,
            case.participant,
            subject,
            [f"{step.what}.{respond}", f"Read it at {link}"],
            now,
        )


def warn_of_late_information(stamp: Stamp) -> None:
    """MST 5.12.12.1: on the first late day, or as soon after as a worker runs."""
    overdue = set(
        Alert.objects.filter(matter=Matter.INFORMATION, due__lt=stamp.today).values_list(
            "ref", flat=True
        )
    )
    if not overdue or not _unwarned(Shelf(StoredLog(), together=overdue), overdue, stamp):
        return
    with writing(stamp) as writer:
        for request in _unwarned(Shelf(writer.log, together=overdue), overdue, stamp):
            first = (
                request.due
                + present.parameter(f"late_{request.kind}_first_day", request.due + DAY) * DAY
            )
            text = (
                f"{request.what} was due on {words.day(request.due)} and is past due. Under "
                "section 5.12.12.1 of the Market Services Tariff, "
                "the ISO reserves the right to impose a daily sanction if it is not "
                f"provided by the end of {words.day(first - DAY)}."
            )
            warning = steps.InformationWarning(
                participant=request.participant,
                ref=request.ref,
                due=request.due,
                text=text,
                day=stamp.today,
                by=stamp.author,
            )
            append_step(writer, warning)
            _to_participant(
                warning.key, request.participant, f"Past due: {request.what}", [text], stamp.now
            )


def _unwarned(shelf: Shelf, refs: set[str], stamp: Stamp) -> list[InformationDue]:
    return [
        request
        for ref in sorted(refs)
        for request in shelf.of(InformationDue, ref)
        if request.due < stamp.today
        and not shelf.of(InformationReceived, ref)
        and not any(
            (each.ref, each.due) == (ref, request.due)
            for each in shelf.of(steps.InformationWarning, request.participant)
        )
    ]


def remind(stamp: Stamp) -> None:
    """One e-mail a day at most, on the days when something is 7, 3 or 1 days off."""
    by_participant = defaultdict(list)
    for each in deadlines.falling_on([stamp.today + days * DAY for days in REMIND_DAYS_AHEAD]):
        by_participant[each.participant].append(
            f"By {words.day(each.due or stamp.today)}: {each.text}."
        )
    for participant, lines in by_participant.items():
        more = [f"And {len(lines) - 30:,} more."] if lines[30:] else []
        link = f"See what each would cost at {outbox.address_of(reverse('portal-deadlines'))}"
        subject = f"Reminder: {words.count(len(lines), 'deadline')} ahead"
        if users.addresses_of(participant):
            _to_participant(
                f"reminder:{participant}:{stamp.today}",
                participant,
                subject,
                [*lines[:30], *more, link],
                stamp.now,
            )
