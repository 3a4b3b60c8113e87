"""One measurement, in a process of its own: `python -m benchmark step NAME ARGUMENT...`.

It prints its seconds and its peak memory. Starting Python and Django is not timed.
"""

import csv
import io
import json
import re
import time
import uuid
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.db import connection, transaction
from eventsourcing.application import Application
from eventsourcing.domain import Aggregate

from benchmark import pages
from compliance import bulk, clock
from compliance.events import codec
from compliance.log.append import Stamp
from compliance.log.models import Head
from settlement import tasks
from settlement.assessment import runs
from settlement.assessment.models import Run

RESULT: dict[str, Any] = {}
LOG = "compliance_storedevent"


@contextmanager
def timed() -> Iterator[None]:
    start = time.perf_counter()
    yield
    RESULT["seconds"] = time.perf_counter() - start


def command(*arguments: str) -> None:
    said = io.StringIO()
    with timed():
        call_command(*arguments, stdout=said, stderr=said)
    RESULT.update(events=Head.checkpoint().position, said=said.getvalue().splitlines()[-1])


def bare_copy() -> None:
    """The log's own rows, ready formatted, into a table with the same indexes."""
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.cursor.copy(f"COPY {LOG} TO STDOUT") as copy:
                data = b"".join(map(bytes, copy))
            cursor.execute(f"CREATE TABLE bare (LIKE {LOG} INCLUDING ALL)")
            with timed(), cursor.cursor.copy("COPY bare FROM STDIN") as copy:
                copy.write(data)
        else:
            rows = cursor.cursor.execute(f"SELECT * FROM {LOG}").fetchall()
            schema = f"SELECT sql FROM sqlite_master WHERE tbl_name = '{LOG}' AND type != 'trigger'"
            for (statement,) in bulk.select(f"{schema} AND sql NOT NULL", []):
                cursor.execute(statement.replace(LOG, "bare").replace('"event_', '"bare_'))
            marks = ", ".join("?" * len(rows[0]))
            with timed():
                connection.connection.executemany(f"INSERT INTO bare VALUES ({marks})", rows)
        transaction.set_rollback(True)


class Fact(Aggregate):
    def __init__(self, fields: dict[str, Any]) -> None:
        self.fields = fields


def event_sourcing(path: str, count: str) -> None:
    """An aggregate for each line, saved a thousand at a time, with no checks of its fields."""
    database = connection.settings_dict
    if connection.vendor == "postgresql":
        names = {"DBNAME": "NAME", "HOST": "HOST", "PORT": "PORT", "USER": "USER"}
        env = {f"POSTGRES_{key}": str(database[name] or 5432) for key, name in names.items()}
        env["POSTGRES_PASSWORD"] = database["PASSWORD"] or "unused"
        env["PERSISTENCE_MODULE"] = "eventsourcing.postgres"
    else:
        file = Path(database["NAME"]).with_name(f"{uuid.uuid4().hex}.sqlite3")
        env = {"PERSISTENCE_MODULE": "eventsourcing.sqlite", "SQLITE_DBNAME": str(file)}
    application: Any = Application(env=env)
    with Path(path).open() as file_of_lines, timed():
        lines = islice(file_of_lines, int(count))
        while batch := list(islice(lines, 1000)):
            application.save(*(Fact(json.loads(line)) for line in batch))
    application.close()
    RESULT["events"] = int(count)


def csv_pass(path: str) -> None:
    with timed(), zipfile.ZipFile(path) as archive, archive.open(archive.namelist()[0]) as member:
        RESULT["rows"] = sum(1 for _ in csv.reader(io.TextIOWrapper(member, newline="")))


def read_and_decode() -> None:
    query = f"SELECT body, version, position FROM {LOG} WHERE position > %s AND position <= %s"
    with timed():
        for after in range(0, Head.checkpoint().position, 5000):
            for row in bulk.select(query, [after, after + 5000]):
                codec.decode(*row)


def settle() -> None:
    """What autovacuum does by itself within minutes of an import."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE")


def assess_by_workers(today: str) -> None:
    with timed():
        run = runs.start(Stamp("benchmark", clock.now()), date.fromisoformat(today), rebuild=True)
        assert run
        tasks.call_workers(run.pk)
        while runs.RUNNING.exists():
            time.sleep(0.1)
    assert Run.current() == run


STEPS: dict[str, Callable[..., Any]] = {
    each.__name__: each
    for each in (
        command,
        bare_copy,
        event_sourcing,
        csv_pass,
        read_and_decode,
        settle,
        assess_by_workers,
    )
} | {"pages": lambda: RESULT.update(pages=pages.measure())}


def take(name: str, *arguments: str) -> None:
    STEPS[name](*arguments)
    [peak] = re.findall(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())
    print(json.dumps(RESULT | {"megabytes": int(peak) // 1024}))
