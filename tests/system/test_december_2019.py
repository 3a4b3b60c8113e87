"""NYISO's real bids against assumed positions. The findings say nothing of any real supplier."""

import json
import os
import subprocess
from decimal import Decimal

from tests.support.installation import wait_for
from tests.support.real_files import DATA, needs_real_files

pytestmark = needs_real_files
FILES = [
    DATA / "december-2019-assumed-positions.jsonl",
    DATA / "spot_prices_2017-05_to_2022-11.csv",
    DATA / "20191201biddata_genbids_csv.zip",
]


def total(findings):
    final = [
        Decimal(f["amount"]) for f in findings if (f["rule"], f["status"]) == ("bidding", "final")
    ]
    return len(final), str(sum(final))


def test_with_calc(installation):
    done = installation.run("calc", *FILES, "--today", "2020-01-01", "--format", "json")
    assert total(json.loads(done.stdout)) == (2555, "12627345.41")


def test_with_the_database_and_a_real_worker(installation):
    importing = installation.start(
        "record", *FILES, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(importing.pid, 0)
    assert status == 0
    assert usage.ru_maxrss < 300 * 1024
    assert installation.sql("SELECT count(*) FROM compliance_storedevent WHERE type = 'bid'") == [
        (9139,)
    ]

    # Nothing but beat and the worker can make this run.
    installation.env["ICAP_LEDGER_TODAY"] = "2020-01-01"
    with installation.serving():
        wait_for(lambda: installation.sql("SELECT 1 FROM settlement_run WHERE state = 'done'"))
        assert total(installation.findings()) == (2555, "12627345.41")
        assert "0 new, 0 changed, 0 withdrawn" in installation.run("assess", "--rebuild").stdout
