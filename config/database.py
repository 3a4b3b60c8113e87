"""Makes the tables on first use."""

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from compliance.errors import Refusal
from config import home


def make_ready() -> None:
    with home.locked("migrate"):
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return
        # A shared database that already holds data is upgraded only when its operator says so.
        if executor.loader.applied_migrations and not settings.USES_SQLITE:
            raise Refusal("The database is from an earlier release. Run: icap-ledger migrate")
        call_command("migrate", verbosity=0, skip_checks=True)
