"""`make docs`: rewrites what stands between the manual's markers from the code."""

import json
import re
from datetime import date
from functools import cache
from pathlib import Path

from compliance.events.catalogue import TOPICS
from compliance.events.retraction import Retraction
from compliance.intake import limits
from compliance.intake.batch import Batch
from compliance.intake.offline import in_memory
from compliance.market import glossary, words
from settlement.tariff import engine
from settlement.tariff.catalogue import RULES
from settlement.tariff.readings import Reading

ROOT = Path(__file__).parents[2]
PAGES = sorted((ROOT / "docs").glob("*.md"))


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in lines)


def _field(field):
    name = f"**`{field.name}`**" if field.required else f"`{field.name}`"
    holds = getattr(field.kind, "item", field.kind)
    value = getattr(holds, "unit", "") or holds.expected.partition(", such as")[0]
    value = re.sub(r" of at most .*|,? with at most .*", "", value).rstrip(",")
    value += {"EachHour": ", hourly", "Several": ", a list"}.get(type(field.kind).__name__, "")
    default = f"Default: {field.kind.write(field.default)}." if field.default else ""
    return name, value, " ".join(filter(None, [f"{field.label}.", field.help, default]))


def events():
    parts = []
    for topic, types in (TOPICS | {"Taking back": (Retraction,)}).items():
        parts.append(f"## {topic}")
        for each in types:
            key = ", ".join(f"`{name}`" for name in each.key_fields)
            fields = [_field(field) for name, field in each.fields().items() if name != "note"]
            parts += [
                f"### `{each.type_name()}`",
                " ".join([*(each.__doc__ or f"{each.title}.").split(), f"Key: {key}."]),
                table(["Field", "Value", "Meaning"], fields),
            ]
    return "\n\n".join(parts)


@cache
def _scenario_findings():
    found = []
    for expected in sorted((ROOT / "tests" / "scenarios").glob("*.expected.json")):
        today = date.fromisoformat(json.loads(expected.read_text())["today"])
        with Batch() as batch:
            batch.add_path(expected.with_name(expected.name.replace("expected.json", "jsonl")))
            found += engine.assess(in_memory(batch, today), today)
    return [each for each in found if each.amount]


def example(rule):
    finding = min(
        (each for each in _scenario_findings() if each.rule == rule),
        key=lambda each: len(each.months),
    )
    step = next(each for each in finding.steps if each.label == "Amount")
    text = f"*Example.* {finding.summary}"
    if not any(sign in step.how for sign in "×+"):
        return f"{text} The amount is {step.figure}.".replace("$", r"\$")
    if len(finding.months) == 1:
        return f"{text} The amount is {step.how} = {step.figure}.".replace("$", r"\$")
    total = f"{len(finding.months)} months come to {words.money(finding.amount)}"
    return f"{text} The first month is {step.how} = {step.figure}, and {total}.".replace("$", r"\$")


def flags():
    listed = [each for each in RULES.values() if each.nature == "flag"]
    return table(
        ["Rule", "Section", "Flags"],
        [(f"`{each.name}`", each.section, each.title) for each in listed],
    )


def readings():
    ordered = sorted(Reading, key=lambda each: list(map(int, each.section.split("."))))
    return table(["Section", "Our reading"], [(each.section, each.text) for each in ordered])


def terms():
    return table(["Term", "Meaning"], glossary.TERMS.items())


def file_limits():
    def size(count):
        return f"{count // limits.MB:,} MB"

    rows = {
        "A file": size(limits.FILE_BYTES),
        "What it unzips to": f"{size(limits.UNZIPPED_BYTES)}, and past "
        f"{size(limits.UNZIPPED_FREELY)} at most {limits.SHRINKAGE} times its own size",
        "A zip": f"{limits.ZIP_MEMBERS:,} members, nested {limits.ZIPS_DEEP} deep",
        "A workbook, unzipped": size(limits.WORKBOOK_BYTES),
        "A sheet": f"{limits.SHEET_ROWS:,} rows",
        "A row": f"{limits.COLUMNS:,} columns, or {limits.LINE_CHARACTERS:,} characters",
        "A web page": size(limits.PAGE_BYTES),
        "JSON": f"nested {limits.JSON_DEEP} deep",
    }
    return table(["What", "At most"], rows.items())


PARTS = {each.__name__: each for each in (events, example, flags, readings, terms)}
PARTS["limits"] = file_limits


def regenerated(page):
    def fill(match):
        name, *arguments = match[1].split()
        return f"<!-- {match[1]} -->\n{PARTS[name](*arguments)}\n<!-- end -->"

    return re.sub(r"<!-- ([\w ]+) -->\n.*?<!-- end -->", fill, page.read_text(), flags=re.DOTALL)


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(regenerated(path))
