"""The worked cases. Their amounts are model-worked from the tariff, not NYISO's."""

import io
import json
from datetime import date

import pytest
from django.core.management import call_command

from compliance.filing import MemoryLog
from settlement.tariff import engine
from tests.support.market import SCENARIOS, log_of, scenario

NAMES = sorted(path.stem for path in SCENARIOS.glob("*.jsonl"))


def command(*arguments):
    out = io.StringIO()
    call_command(*arguments, stdout=out, stderr=io.StringIO())
    return out.getvalue()


def expected(name):
    return json.loads((SCENARIOS / f"{name}.expected.json").read_text())


def check(found, want):
    def rows(findings, *fields):
        return sorted(
            tuple(each[field] for field in ("rule", "subject", "period", *fields))
            for each in findings
        )

    final = [each for each in found if each["status"] == "final" and each["amount"] != "0.00"]
    waiting = [each for each in found if each["status"] == "waiting"]
    assert rows(final, "participant", "amount") == rows(want["final"], "participant", "amount")
    assert set(rows(want["waiting"])) <= set(rows(waiting))
    assert all(each["amount"] is None for each in waiting)


@pytest.mark.parametrize("name", NAMES)
def test_calc_the_database_and_the_export_agree_with_the_worked_amounts(db, tmp_path, name):
    want, file = expected(name), SCENARIOS / f"{name}.jsonl"
    as_json = ("--today", want["today"], "--format", "json")
    calculated = json.loads(command("calc", file, *as_json))
    check(calculated, want)

    command("record", file)
    command("assess", "--today", want["today"])
    assert json.loads(command("findings", "--format", "json")) == calculated

    (tmp_path / "export.jsonl").write_text(command("export"))
    assert json.loads(command("calc", tmp_path / "export.jsonl", *as_json)) == calculated


@pytest.mark.parametrize("name", NAMES)
def test_the_events_that_a_finding_cites_are_enough_to_give_its_amount(name):
    log, today = log_of(scenario(name)), date.fromisoformat(expected(name)["today"])
    owed = [each for each in engine.assess(log, today) if each.amount]
    assert owed
    for finding in owed:
        again = engine.assess(MemoryLog(map(log.at, finding.events)), today)
        assert [each.amount for each in again if each.id == finding.id] == [finding.amount]
