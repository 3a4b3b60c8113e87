"""A statement as a PDF or a table, and the journal for an accounting system."""

from collections.abc import Iterator, Sequence

from django.db.models import QuerySet
from django.urls import reverse

from compliance import outbox
from compliance.events import money
from compliance.market import words
from compliance.market.quantities import cents
from compliance.spreadsheets import Cell
from settlement import pdf
from settlement.ledger import statements
from settlement.ledger.models import JournalEntry


def particulars(statement: money.Statement) -> list[tuple[str, str]]:
    return [
        ("To", statement.addressee),
        ("Month", words.period(statement.month)),
        ("Date", words.day(statement.day)),
    ]


def statement_rows(statement: money.Statement) -> Iterator[Sequence[Cell]]:
    yield "Statement", "Date", "Kind", "For", "Notice", "Link", "Amount"
    yield statement.number, None, "Brought forward", None, None, None, cents(statement.opening)
    for line in statements.lines_of(statement):
        link = outbox.address_of(reverse("notice", args=[line.notice])) if line.notice else None
        yield statement.number, line.day, line.kind, line.text, line.notice, link, line.amount
    yield (
        statement.number,
        statement.day,
        "Balance",
        statements.what_to_do(statement),
        None,
        None,
        cents(statement.closing),
    )


def statement_pdf(statement: money.Statement) -> bytes:
    title = f"Statement {statement.number}"
    rows = [
        ("Date", "Kind", "For", "Notice", "Amount"),
        ("", "", "Brought forward", "", words.money(statement.opening)),
        *(
            (words.day(line.day), line.kind, line.text, line.notice, words.money(line.amount))
            for line in statements.lines_of(statement)
        ),
        ("", "", "Balance", "", words.money(statement.closing)),
    ]
    links = {
        line.notice: outbox.address_of(reverse("notice", args=[line.notice]))
        for line in statements.lines_of(statement)
        if line.notice
    }
    return pdf.document(
        title,
        [
            pdf.text(statement.issuer, "heading"),
            pdf.text(title, "title"),
            pdf.table(particulars(statement), (1, 6), header=False),
            pdf.text(statements.what_to_do(statement), "heading"),
            pdf.table(rows, (4, 4, 14, 5, 5), {4}, links=links),
            *([pdf.text(statement.remark)] if statement.remark else []),
        ],
    )


def journal_rows(entries: QuerySet[JournalEntry]) -> Iterator[Sequence[Cell]]:
    """Two rows an entry, each with a debit or a credit, as accounting systems take them."""
    yield (
        "entry",
        "date",
        "account",
        "debit",
        "credit",
        "participant",
        "fund",
        "month",
        "locality",
        "notice",
        "corrects_event",
        "description",
    )
    for each in entries.order_by("position", "line").iterator(2000):
        debit, credit = (each.debit, each.credit) if each.amount > 0 else (each.credit, each.debit)
        rest = (
            each.participant,
            each.fund,
            each.month,
            each.locality,
            each.notice,
            each.corrects,
            each.text,
        )
        yield f"E{each.position}-{each.line}", each.day, debit, abs(each.amount), None, *rest
        yield f"E{each.position}-{each.line}", each.day, credit, None, abs(each.amount), *rest
