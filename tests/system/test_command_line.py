import json
import os
import re
import subprocess
from urllib.request import urlopen

from tests.support.installation import Installation, wait_for
from tests.support.market import SCENARIOS, bid, e, unit


def test_concurrent_writers_leave_no_gap(installation):
    installation.run("record", installation.write("unit.jsonl", unit()))
    writers = []
    for number in range(6):
        events = [
            e("participant", participant=f"P{number}-{n}", name="Example") for n in range(3000)
        ]
        # Every other writer is refused only once it has written, and must give its positions back.
        events += [bid(1, resource="UNKNOWN")] * (number % 2)
        file = installation.write(f"{number}.jsonl", events)
        writers.append(
            installation.start("record", file, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        )
    assert [writer.wait() for writer in writers] == [0, 1] * 3
    assert installation.sql("SELECT count(*), max(position) FROM compliance_storedevent") == [
        (9004, 9004)
    ]
    assert "intact: 9,004 events" in installation.run("verify").stdout


def test_calc_needs_no_database_and_leaves_nothing_behind(tmp_path):
    with Installation(tmp_path / "home") as bare:
        bare.env["DATABASE_URL"] = f"sqlite:///{tmp_path}/no/such/folder.sqlite3"
        done = bare.run(
            "calc", SCENARIOS / "bidding-basics.jsonl", "--today", "2026-08-01", "--format", "json"
        )
        assert json.loads(done.stdout)
        assert list(bare.home.iterdir()) == []


def test_a_failure_is_a_plain_message_on_standard_error(installation):
    for arguments, message in [
        (("record", "absent.csv"), "absent.csv: cannot be read"),
        (("explain", "F-1"), "There is no finding F-1"),
        (("verify", "--checkpoint", f"5:{'0' * 64}"), "broken at position 1"),
    ]:
        done = installation.run(*arguments, status=1)
        assert (done.stdout, message in done.stderr) == ("", True)


def test_explain_prints_the_working(installation):
    installation.run("record", SCENARIOS / "bidding-basics.jsonl")
    installation.run("assess", "--today", "2026-08-01")
    [finding] = installation.findings("--subject", "G1", "--period", "2026-07-14")
    assert "1.5 × $12,000.00 × 30 MW ÷ 31 days" in installation.run("explain", finding["id"]).stdout


def gone(group):
    try:
        os.killpg(group, 0)
    except ProcessLookupError:
        return True
    return False


def test_the_demo_keeps_to_its_own_home_and_stops_whole(installation):
    with installation.serving("demo") as address:
        assert re.search(r"officer +password: \S{12}", installation.printed)
        assert b"Demo of a fictional market" in urlopen(address).read()
    wait_for(lambda: gone(installation.group))
    assert "intact: 0 events" in installation.run("verify").stdout
