"""Makes the tables on first use."""

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from compliance.errors import Refusal
from config import home


def is_current() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def make_ready() -> None:
    with home.locked("migrate"):
        if is_current():
            return
        # A shared database that already holds data is upgraded only when its operator says so.
        if MigrationExecutor(connection).loader.applied_migrations and not settings.USES_SQLITE:
            raise Refusal("The database is from an earlier release. Run: icap-ledger migrate")
        call_command("migrate", verbosity=0, skip_checks=True)
