"""`make soak`: starts the servers, points Django at them, and runs the rounds."""

import argparse
import os
import tempfile
from pathlib import Path

import django

from tests.support.servers import MailServer, Postgres, Redis

parser = argparse.ArgumentParser(prog="python -m tests.faults")
parser.add_argument("--rounds", type=int, required=True)
parser.add_argument("--seed", type=int, default=1)
options = parser.parse_args()

with (
    tempfile.TemporaryDirectory() as home,
    Postgres() as postgres,
    Redis() as redis,
    MailServer() as mail,
):
    os.environ.pop("ICAP_LEDGER_TODAY", None)
    os.environ.update(
        DJANGO_SETTINGS_MODULE="config.settings",
        DATABASE_URL=postgres.url,
        REDIS_URL=redis.url,
        EMAIL_URL=f"smtp://127.0.0.1:{mail.port}",
        ICAP_LEDGER_HOME=home,
        ICAP_LEDGER_TICK_SECONDS="0.4",
        ICAP_LEDGER_LEASE_SECONDS="1",
        ICAP_LEDGER_LOG_LEVEL="WARNING",
    )
    django.setup()
    from tests.faults.soak import Soak

    Soak(Path(home), postgres, redis, mail, options.seed).run(options.rounds)
