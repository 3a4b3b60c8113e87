import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django
import psycopg

from benchmark.market import NEXT_DAY, Market, write
from compliance.market.calendar import DAY

NYISO_FILES = ("december-2019-assumed-positions.jsonl", "20191201biddata_genbids_csv.zip")


class Site:
    """An empty installation: a new database on the server of DATABASE_URL, or else SQLite."""

    def __init__(self, folder: Path, database_url: str) -> None:
        self.folder = folder
        self.env = os.environ | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "DATABASE_URL": database_url,
            "ICAP_LEDGER_HOME": str(folder),
            "ICAP_LEDGER_QUEUE": folder.name,
            "ICAP_LEDGER_TODAY": str(NEXT_DAY + DAY),
            "ICAP_LEDGER_REQUESTS_A_MINUTE": "100000",
            "ICAP_LEDGER_LOG_LEVEL": "WARNING",
        }
        (folder / "broker").mkdir()
        self.step("command", "migrate")

    def step(self, *arguments: object) -> dict[str, Any]:
        command = [sys.executable, "-m", "benchmark", "step", *map(str, arguments)]
        return dict(json.loads(subprocess.check_output(command, env=self.env)))

    def show(self, title: str, *arguments: object) -> float:
        found = self.step(*arguments)
        print(
            f"  {title:<28}{found['seconds']:8.2f} s "
            f"{found['megabytes']:5} MB  {found.get('said', '')}"
        )
        return float(found["seconds"])

    def with_workers(self, count: int) -> float:
        # A queue of its own, with no messages left over from earlier steps.
        self.env["ICAP_LEDGER_QUEUE"] = uuid.uuid4().hex
        command = f"-m celery -q -A config.celery worker -c {count} -l info".split()
        env = self.env | {"ICAP_LEDGER_LOG_LEVEL": "INFO"}
        with tempfile.TemporaryFile() as log:
            worker = subprocess.Popen([sys.executable, *command], env=env, stderr=log)
            try:
                while not re.search(rb"ready\.", os.pread(log.fileno(), 1 << 16, 0)):
                    assert worker.poll() is None, "The worker did not start."
                    time.sleep(0.2)
                return self.show(f"assess, {count} worker(s)", "assess_by_workers", NEXT_DAY)
            finally:
                worker.terminate()
                worker.wait()


@contextmanager
def site(title: str) -> Iterator[Site]:
    print(title)
    server, name = os.environ.get("DATABASE_URL", ""), f"icap_bench_{uuid.uuid4().hex[:8]}"
    with tempfile.TemporaryDirectory() as folder:
        if not server:
            yield Site(Path(folder), "")
            return
        with psycopg.connect(server, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
            try:
                yield Site(Path(folder), urlsplit(server)._replace(path=f"/{name}").geturl())
            finally:
                connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def market(at: Site, scale: int, years: int) -> dict[str, float]:
    made, times = Market(scale, years), {}
    history = write(at.folder / "history.jsonl", made.history())
    times["record"] = at.show("record", "command", "record", history)
    if scale == years == 1:
        events = at.step("command", "checkpoint")["events"]
        times["copy"] = at.show("bare insert", "bare_copy")
        sample = at.show("eventsourcing, 50,000", "event_sourcing", history, 50_000)
        times["eventsourcing"] = sample * events / 50_000
    at.step("settle")
    times["read"] = at.show("read and decode", "read_and_decode")
    times["assess"] = at.show("assess", "command", "assess", "--today", NEXT_DAY)
    if scale == years == 1:
        times["one worker"], times["two workers"] = at.with_workers(1), at.with_workers(2)
    at.step("settle")
    at.step("command", "record", write(at.folder / "day.jsonl", made.bids(NEXT_DAY)))
    times["nightly"] = at.show("nightly", "command", "assess")
    if years == 1:
        for page, (milliseconds, queries) in at.step("pages")["pages"].items():
            print(f"  {milliseconds:6} ms {queries:3} queries  {page}")
    return times


def bid_file(data: Path) -> dict[str, float]:
    with site("NYISO's bid file") as at:
        positions, bids = (data / name for name in NYISO_FILES)
        at.step("command", "record", positions)
        return {
            "csv": at.show("csv.reader", "csv_pass", bids),
            "record": at.show("record", "command", "record", bids),
        }


# Each target: two times, and the most or the least that their ratio may be.
TARGETS = [
    ("year record", "year copy", "at most", 3),
    ("year eventsourcing", "year record", "at least", 3),
    ("bids record", "bids csv", "at most", 3),
    ("year assess", "year read", "at most", 4),
    ("year one worker", "year two workers", "at least", 1.6),
    ("year nightly", "year assess", "at most", 0.1),
    ("decade nightly", "year nightly", "at most", 1.5),
    ("tenfold record", "year record", "at most", 12),
    ("tenfold assess", "year assess", "at most", 12),
    ("tenfold nightly", "year nightly", "at most", 12),
]
SIZES = {"year": (1, 1), "tenfold": (10, 1), "decade": (1, 10)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmark")
    parser.add_argument("parts", nargs="*", help="of bids, year, tenfold and decade (default: all)")
    data = Path(os.environ.get("NYISO_DATA", "../shared/data"))
    times = {}
    for part in parser.parse_args().parts or ["bids", *SIZES]:
        if part in SIZES:
            with site(part.title()) as at:
                found = market(at, *SIZES[part])
        elif part != "bids":
            parser.error(f"there is no part named {part}")
        elif data.is_dir():
            found = bid_file(data)
        else:
            print("NYISO's bid file is left out: NYISO_DATA names no folder.")
            continue
        times |= {f"{part} {name}": seconds for name, seconds in found.items()}
    for top, bottom, side, target in TARGETS:
        if top in times and bottom in times:
            ratio = times[top] / times[bottom]
            met = ratio <= target if side == "at most" else ratio >= target
            print(f"{top} ÷ {bottom}: {ratio:.2f}, {side} {target}: {'met' if met else 'MISSED'}")


if sys.argv[1:2] == ["step"]:
    django.setup()
    from benchmark import steps

    steps.take(*sys.argv[2:])
else:
    main()
