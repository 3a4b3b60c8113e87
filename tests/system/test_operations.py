"""Backups, the move to PostgreSQL and the application's role, with the real commands."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import psycopg
import pytest

from tests.support.installation import COMMAND, Installation
from tests.support.market import bid, complete, price, unit
from tests.support.servers import Postgres, needs_servers

RESPOND = """
from django.core.files.uploadedfile import SimpleUploadedFile
from tests.support.cases import take
take("notice")
take("respond", attachments=[SimpleUploadedFile("log.pdf", b"%PDF-" + bytes(range(256)))])
take("impose")
"""
LOG = "compliance_storedevent"


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as server:
        yield server


def fill(site):
    site.run("record", site.write("market.jsonl", [price(), complete(), *unit(), bid(90)]))
    site.run("assess", "--today", "2026-08-01")
    site.run("shell", "--command", RESPOND)


def contents(site):
    [(attachment,)] = site.sql("SELECT content FROM settlement_attachment")
    return site.run("export").stdout, site.findings(), site.run("journal").stdout, attachment


@needs_servers
def test_from_sqlite_to_postgresql_and_back_through_a_backup(postgres, tmp_path):
    with (
        Installation(tmp_path / "first", DATABASE_URL="") as first,
        Installation(tmp_path / "moved", DATABASE_URL=postgres.url) as moved,
        Installation(tmp_path / "restored", DATABASE_URL="") as restored,
    ):
        fill(first)
        before, checkpoint = contents(first), first.run("checkpoint").stdout.strip()
        assert before[-1] == b"%PDF-" + bytes(range(256))
        assert checkpoint in moved.run("restore", first.home / "ledger.sqlite3").stdout
        assert contents(moved) == before
        moved.run("backup", tmp_path / "backup")
        assert "not empty" in moved.run("restore", tmp_path / "backup", status=1).stderr
        assert "Run 2" in moved.run("assess", "--today", "2026-08-01").stdout
        restored.run("restore", tmp_path / "backup")
        assert contents(restored) == before


def test_a_backup_that_was_changed_restores_nothing(installation, blank_installation, tmp_path):
    installation.run("record", installation.write("market.jsonl", unit()))
    installation.run("backup", backup := tmp_path / "backup")
    with closing(sqlite3.connect(backup, isolation_level=None)) as opened:
        opened.executescript(
            f"DROP TRIGGER no_update; UPDATE {LOG} SET line = 9 WHERE position = 3"
        )
    with Installation(tmp_path / "new", like=blank_installation) as new:
        assert "broken at position 3" in new.run("restore", backup, status=1).stderr
        assert new.sql(f"SELECT count(*) FROM {LOG}") == [(0,)]
        assert "not a whole backup" in new.run("restore", __file__, status=1).stderr


@needs_servers
def test_the_applications_role_does_its_work_but_cannot_alter_the_log(postgres, tmp_path):
    with Installation(tmp_path / "home", DATABASE_URL=postgres.url) as site:
        site.sql("CREATE ROLE ledger LOGIN")
        assert "could undo any limit" in site.run("grant", "owner", status=1).stderr
        site.run("grant", "ledger")
        site.env["DATABASE_URL"] = site.env["DATABASE_URL"].replace("owner@", "ledger@")
        fill(site)
        site.run("rebuild")
        for statement in (
            f"UPDATE {LOG} SET line = 0",
            f"DELETE FROM {LOG}",
            f"TRUNCATE {LOG}",
            f"DROP TABLE {LOG}",
            f"ALTER TABLE {LOG} DISABLE TRIGGER append_only",
            f"DROP TRIGGER append_only ON {LOG}",
            "DROP FUNCTION refuse_change CASCADE",
            "SET session_replication_role = replica",
            "DELETE FROM settlement_attachment",
        ):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                site.sql(statement)


def test_the_default_settings_pass_djangos_deployment_checks(installation):
    del installation.env["ICAP_LEDGER_HTTPS"]
    installation.run("check", "--deploy", "--fail-level", "WARNING")


def test_servers_log_json(installation):
    log = "import config.wsgi, logging; logging.warning('Hello', extra={'run': 7})"
    done = subprocess.run([sys.executable, "-c", log], env=installation.env, capture_output=True)
    assert json.loads(done.stderr).items() >= {"message": "Hello", "run": 7}.items()


def test_two_assessments_at_once_both_end_and_publish_once(installation):
    installation.run(
        "record", installation.write("in.jsonl", [price(), complete(), *unit(), bid(90)])
    )
    command = [*COMMAND, "assess", "--today", "2026-07-15"]
    both = [subprocess.Popen(command, env=installation.env) for _ in range(2)]
    assert [each.wait() for each in both] == [0, 0]
    assert installation.sql("SELECT max(number) FROM settlement_findingversion") == [(1,)]
