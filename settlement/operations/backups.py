"""A backup is an SQLite database of the same tables, whatever the installation runs on.

So a later release migrates it like any other, and restoring is also the way off SQLite.
"""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.apps import apps
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections, models, transaction
from django.db.migrations.loader import MigrationLoader

from compliance import bulk
from compliance.errors import Refusal
from compliance.log.chain import Checkpoint
from compliance.log.models import Head
from compliance.log.verify import verify

_FILE = "file"
# Migrations fill the first two, and the others last a day or less.
_LEFT_OUT = ("contenttypes.ContentType", "auth.Permission", "sessions.Session", "compliance.Upload")


def _tables() -> list[type[models.Model]]:
    return [each for each in apps.get_models() if each._meta.label not in _LEFT_OUT]


@contextmanager
def _opened(path: Path) -> Iterator[None]:
    """As a second database, brought up to this release."""
    sqlite = {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": {}}
    connections.settings[_FILE] = connections.settings[DEFAULT_DB_ALIAS] | sqlite
    try:
        known = MigrationLoader(connections[_FILE])
        if known.applied_migrations.keys() - known.graph.nodes.keys():
            raise Refusal("That backup was made by a later release. Upgrade ICAP Ledger.")
        call_command("migrate", database=_FILE, verbosity=0, skip_checks=True)
        yield
    finally:
        connections[_FILE].close()
        del connections[_FILE], connections.settings[_FILE]


def _snapshot(source: Path, target: Path) -> None:
    """Takes in the write-ahead log too, which a copy of the file would miss."""
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)
        new.execute("PRAGMA journal_mode=DELETE")


def _copy(source: str, target: str) -> None:
    Head.objects.using(target).delete()
    for model in _tables():
        fields, database = model._meta.concrete_fields, connections[target]
        stored = model._base_manager.using(source).values_list(*(each.attname for each in fields))
        rows = (
            [
                each.get_db_prep_save(value, database)
                for each, value in zip(fields, row, strict=True)
            ]
            for row in stored.iterator(200)
        )
        bulk.insert(model, [str(each.column) for each in fields], rows, target)


def back_up(path: Path) -> None:
    """Writers need not stop. The file appears only once it is whole."""
    if path.exists():
        raise Refusal(f"{path} already exists. Choose another name.")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / "backup"
        draft.touch(0o600)
        if connection.vendor == "sqlite":
            _snapshot(connection.settings_dict["NAME"], draft)
        else:
            with _opened(draft), transaction.atomic(_FILE), transaction.atomic():
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                _copy(DEFAULT_DB_ALIAS, _FILE)
        draft.replace(path)


def restore(path: Path) -> Checkpoint:
    """All or nothing, and only if the chain verifies. The file is left as it was."""
    path.stat()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "backup"
        try:
            _snapshot(path, copy)
            with closing(sqlite3.connect(copy)) as opened:
                opened.execute(f"SELECT 1 FROM {Head._meta.db_table}")
        except sqlite3.Error as error:
            raise Refusal(f"{path} is not a whole backup of ICAP Ledger ({error}).") from None
        with _opened(copy), transaction.atomic():
            Head.objects.select_for_update().get()
            if any(each is not Head and each._base_manager.exists() for each in _tables()):
                raise Refusal("The database is not empty. Restore into a new one.")
            _copy(_FILE, DEFAULT_DB_ALIAS)
            for statement in connection.ops.sequence_reset_sql(no_style(), _tables()):
                connection.cursor().execute(statement)
            return verify()
