"""The words of a notice. They are stored with it, so a change here rewrites none that is issued."""

from datetime import date

import msgspec
from django.conf import settings
from django.urls import reverse

from compliance import outbox
from compliance.market import words
from settlement.cases.files import CaseFile


class Section(msgspec.Struct):
    heading: str
    paragraphs: list[str]


class Letter(msgspec.Struct):
    issuer: str
    sections: list[Section]


def read(stored: str) -> Letter:
    return msgspec.json.decode(stored, type=Letter)


def write(file: CaseFile, respond_by: date | None) -> str:
    sections = [
        _amendment(file),
        _what_happened(file),
        _amount(file, respond_by),
        _responding(file, respond_by),
        _RECORD,
    ]
    return msgspec.json.encode(
        Letter(settings.ISSUER, [each for each in sections if each])
    ).decode()


def _amendment(file: CaseFile) -> Section | None:
    earlier = file.state.notice
    if earlier is None:
        return None
    text = (
        f"This notice replaces notice {earlier.number} of {words.day(earlier.day)}, "
        f"which was for {words.money(earlier.amount)}."
    )
    return Section(
        "This is an amended notice",
        [text + (" The findings have changed since then." if file.changed else "")],
    )


def _what_happened(file: CaseFile) -> Section:
    case, final = file.case, file.final
    if not final:
        return Section(
            "What happened", [f"On the record as it now stands, nothing is owed for {case}."]
        )
    opening = (
        f"Our records show {'a matter' if len(final) == 1 else f'{len(final)} matters'} under "
        f"section {case.under.section} of the Market Services Tariff."
    )
    if len(final) > 3:
        first, last = (words.period(each.period) for each in (final[0], final[-1]))
        return Section(
            "What happened",
            [
                f"{opening} They concern {case.about}, from {first} to "
                f"{last}, and each is set out below."
            ],
        )
    return Section("What happened", [opening, *(each.summary for each in final)])


def _amount(file: CaseFile, respond_by: date | None) -> Section:
    amount, imposed = words.money(file.amount), file.state.imposed
    if respond_by is None:
        owed = min(imposed, file.state.capped(file.amount))
        text = f"The amount imposed is now {words.money(owed)}." if owed else "Nothing is owed."
        return Section(
            "The amount",
            [
                text
                + (
                    " The difference will be credited on your next statement."
                    if owed < imposed
                    else ""
                )
            ],
        )
    if file.case.is_charge:
        text = (
            f"The tariff sets a charge of {amount}. Only a waiver or the "
            "outcome of a dispute can change it."
        )
    else:
        text = (
            f"The tariff allows a sanction of up to {amount}. We may impose "
            "less, or nothing, once we have heard you."
        )
    if (left := file.state.capped(file.amount)) < file.amount:
        text += f" After the relief already granted, at most {words.money(left)} can be imposed."
    so_far = (
        f"The {words.money(min(imposed, left))} already imposed stands meanwhile."
        if imposed
        else "Nothing has been imposed yet, and you need not pay now."
    )
    return Section("The amount", [f"{text} {so_far}"])


def _responding(file: CaseFile, respond_by: date | None) -> Section | None:
    if respond_by is None:
        return None
    address = outbox.address_of(reverse("portal-case", args=[file.id]))
    grounds = (
        "that our record is wrong"
        if file.case.is_charge
        else "that no sanction is due, or why a lesser one is"
    )
    return Section(
        "How to respond",
        [
            f"Respond by {words.day(respond_by)}, at {address}. You may "
            f"show {grounds}, and attach documents.",
            "If we have not heard from you by then, we may decide on the record as it "
            "stands. You may challenge the decision under the ISO "
            "Dispute Resolution Procedures.",
        ],
    )


_RECORD = Section(
    "The record",
    [
        "The working follows. The evidence file that comes with this notice holds the "
        "events and parameters behind it, and lets you recompute the amount yourself. Keep "
        "the checkpoint below: it can later show whether the record up "
        "to this notice has been changed."
    ],
)
