"""Findings as a table, JSON, CSV or a printed working."""

import json
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from compliance.market import words
from compliance.spreadsheets import as_csv
from settlement.assessment import models, totals
from settlement.tariff.catalogue import RULES
from settlement.tariff.findings import Finding

FORMATS = ("table", "json", "csv")
COLUMNS = (
    "id",
    "rule",
    "participant",
    "subject",
    "period",
    "status",
    "amount",
    "summary",
    "waiting_for",
)
AnyFinding = Finding | models.Finding


def as_record(finding: AnyFinding) -> dict[str, Any]:
    values = {name: getattr(finding, name) for name in COLUMNS}
    return {name: None if value is None else str(value) for name, value in values.items()}


def render(findings: Sequence[AnyFinding], style: str) -> str:
    if style == "json":
        return json.dumps([as_record(each) for each in findings], indent=2)
    if style == "csv":
        return as_csv([COLUMNS, *(list(as_record(each).values()) for each in findings)])
    if not findings:
        return "No findings."
    rows = [
        [
            *(each.id, each.rule, each.participant, each.subject, each.period, each.status),
            "" if each.amount is None else words.money(each.amount),
            each.waiting_for,
        ]
        for each in findings
    ]
    header = [
        "Finding",
        "Rule",
        "Participant",
        "Subject",
        "Period",
        "Status",
        "Amount",
        "Waits for",
    ]
    if not any(each.waiting_for for each in findings):
        header[-1] = ""
    return f"{aligned([header, *rows], right={6})}\n\n{totals.in_words(totals.counted(findings))}"


def aligned(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def explanation(finding: Finding, events: Mapping[int, str]) -> str:
    rule = RULES[finding.rule]
    amount = "" if finding.amount is None else f", {words.money(finding.amount)}"
    who = ", ".join(
        filter(None, (finding.participant, finding.subject, words.period(finding.period)))
    )
    blocks = [
        f"{finding.id}: {rule.title} (MST {rule.section})\n{who}: {finding.status}{amount}",
        *(textwrap.fill(text, 100) for text in (finding.summary, *finding.notes)),
    ]
    lines, heading = [], ""
    for step in finding.steps:
        if step.heading != heading:
            lines.append(heading := step.heading)
        lines.append(f"  {step.label}: {step.figure}  [MST {step.section}]")
        lines += [f"      {step.how}"] if step.how else []
    sections = {
        "Working": lines,
        **{
            t.title: textwrap.indent(aligned([t.columns, *t.rows], range(1, 99)), "  ").split("\n")
            for t in finding.tables
        },
        "Parameters": [f"  {p.title}: {p.value}  [MST {p.section}]" for p in finding.parameters],
        "Readings (ours; NYISO has not confirmed them)": [
            textwrap.fill(text, 100, initial_indent="  - ", subsequent_indent="    ")
            for text in finding.readings.values()
        ],
        "Events used": [f"  {position}: {text}" for position, text in events.items()],
    }
    return "\n\n".join(
        blocks + ["\n".join([title, *body]) for title, body in sections.items() if body]
    )
