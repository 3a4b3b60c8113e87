"""Short ways to write a market, and to assess it with or without the database."""

import json
from datetime import UTC, date, datetime
from pathlib import Path

from compliance.intake.batch import Batch
from compliance.intake.offline import in_memory
from compliance.log.append import Stamp
from compliance.log.recording import record_fields
from settlement.assessment import runs
from settlement.assessment.models import Finding
from settlement.tariff import engine

NOW = datetime(2028, 1, 3, 15, tzinfo=UTC)
STAMP = Stamp("tester", NOW)
SCENARIOS = Path(__file__).parents[1] / "scenarios"


def e(type_name, /, **fields):
    return {"type": type_name, **fields}


def unit(name="G1", month="2026-07", mw=100, sold=None, rating=None, **resource):
    """A Zone J generator of ALDER's that sells all that it has."""
    resource = {"participant": "ALDER", "kind": "generator", "zone": "J"} | resource
    return [
        e(
            "participant",
            participant=resource["participant"],
            name=f"{resource['participant'].title()} Example Power",
        ),
        e("resource", resource=name, **resource),
        e("rating", resource=name, month=month, dmnc_mw=mw, **(rating or {})),
        e("sale", resource=name, month=month, market="strip", ucap_mw=mw if sold is None else sold),
    ]


def price(month="2026-07", dollars="12.4", locality="NYC", **more):
    """At $12.40, a MW short for one day of July costs 1.5 × 12,400 ÷ 31 = $600."""
    return e("spot_price", locality=locality, month=month, price=dollars, **more)


def complete(first="2026-07-14", last=None):
    return e("bids_complete", first_day=first, last_day=last or first)


def bid(uol_mw, day="2026-07-14", resource="G1", **more):
    return e("bid", resource=resource, day=day, uol_mw=uol_mw, **more)


def hourly(usual, changes):
    return [changes.get(hour, usual) for hour in range(24)]


def log_of(events):
    with Batch() as batch:
        batch.add_fields("test", events)
        return in_memory(batch, NOW.date())


def calc(events, today="2026-08-01", rule=None):
    found = engine.assess(log_of(events), date.fromisoformat(today))
    return [each for each in found if each.participant and rule in (None, each.rule)]


def amounts(events, today="2026-08-01", rule=None):
    return [
        str(each.status if each.amount is None else each.amount)
        for each in calc(events, today, rule)
    ]


def record(*events, stamp=STAMP):
    return record_fields("test", events, stamp)


def assess(today="2026-08-01", rebuild=False):
    return runs.run_to_end("tester", date.fromisoformat(today), lambda: NOW, rebuild=rebuild)


def stored():
    return sorted(
        (each.latest.explained for each in Finding.objects.current()), key=lambda each: each.order
    )


def scenario(name):
    lines = (SCENARIOS / f"{name}.jsonl").read_text().splitlines()
    return [json.loads(line, parse_float=str) for line in lines]
