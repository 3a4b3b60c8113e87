"""NYISO's real bids against assumed positions. The findings say nothing of any real supplier."""

import json
import subprocess
import sys
from decimal import Decimal

from tests.support.installation import COMMAND, wait_for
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
    # A child's peak counts its parent's size at the fork, so a small process starts the import.
    measure = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", measure, *COMMAND, "record", *FILES], env=installation.env
    )
    assert int(printed.split()[-1]) < 300 * 1024
    assert installation.sql("SELECT count(*) FROM compliance_storedevent WHERE type = 'bid'") == [
        (9139,)
    ]

    # Nothing but beat and the worker can make this run.
    installation.env["ICAP_LEDGER_TODAY"] = "2020-01-01"
    with installation.serving():
        wait_for(lambda: installation.sql("SELECT 1 FROM settlement_run WHERE state = 'done'"))
        assert total(installation.findings()) == (2555, "12627345.41")
        assert "0 new, 0 changed, 0 withdrawn" in installation.run("assess", "--rebuild").stdout
