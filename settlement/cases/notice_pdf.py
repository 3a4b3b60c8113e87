"""A notice as a PDF: the letter, then the working of each finding."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, PageBreak

from compliance.events.steps import Notice
from compliance.market import words
from settlement import pdf
from settlement.cases import letters
from settlement.cases.state import findings_in
from settlement.tariff.findings import Finding


def particulars(notice: Notice) -> list[tuple[str, str]]:
    rows = [
        ("To", notice.addressee),
        ("Date", words.day(notice.day)),
        ("Case", notice.case),
        ("Subject", notice.heading),
        ("Amount", words.money(notice.amount)),
    ]
    return rows + ([("Respond by", words.day(notice.respond_by))] if notice.respond_by else [])


def render(notice: Notice) -> bytes:
    letter, findings = letters.read(notice.letter), findings_in(notice)
    title = f"{'Amended notice' if notice.amends else 'Notice'} {notice.number}"
    story: list[Flowable] = [
        pdf.text(letter.issuer, "heading"),
        pdf.text(title, "title"),
        pdf.table(particulars(notice), (1, 6), header=False),
    ]
    for section in letter.sections:
        story += [pdf.text(section.heading, "heading"), *map(pdf.text, section.paragraphs)]
    story.append(
        pdf.text(f"Checkpoint {notice.checkpoint}\nRules version {notice.rules_version}", "small")
    )
    if findings:
        story += [PageBreak(), pdf.text("The working", "title")]
    if findings[1:]:
        rows = [
            (words.period(each.period), each.id, words.money(each.amount or 0)) for each in findings
        ]
        story.append(
            pdf.table(
                [("Period", "Finding", "Amount"), *rows, ("Total", "", words.money(notice.amount))],
                (1, 1, 1),
                {2},
            )
        )
    for finding in findings:
        story += _working(finding)
    if readings := dict.fromkeys(text for each in findings for text in each.readings.values()):
        story.append(pdf.text("Readings of the tariff that this rests on", "heading"))
        story.append(
            pdf.text(
                "These are ICAP Ledger's readings where the tariff is silent or "
                "unclear. NYISO has not confirmed them.",
                "small",
            )
        )
        story += [pdf.text(f"• {text}") for text in readings]
    return pdf.document(title, story)


def _working(finding: Finding) -> Iterator[Flowable]:
    yield pdf.text(f"{words.period(finding.period)}: {words.money(finding.amount or 0)}", "heading")
    yield from map(pdf.text, [finding.summary, *finding.notes])
    rows = [
        (
            f"{step.heading}: {step.label}" if step.heading else step.label,
            step.how,
            step.figure,
            step.section,
        )
        for step in finding.steps
    ]
    yield pdf.table([("Step", "How", "Figure", "Tariff"), *rows], (10, 13, 6, 4), {2})
    for table in finding.tables:
        # A month of whole days would bury the letter, and the site shows every hour.
        long = len(table.rows) > 14 and table.marked
        yield pdf.text(table.title + (": the rows that set the amount" if long else ""), "small")
        shown = [table.rows[index] for index in table.marked] if long else table.rows
        yield pdf.table(
            [table.columns, *shown], [1] * len(table.columns), range(1, len(table.columns))
        )
