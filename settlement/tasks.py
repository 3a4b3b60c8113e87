"""Celery's tasks. A message only says “look at the database”, so one may be lost or repeated."""

import logging

from kombu.exceptions import KombuError

from compliance import clock, uploads
from config.celery import app
from settlement.assessment import nightly, runs

logger = logging.getLogger(__name__)
MOST_HELPERS = 16


@app.task(name="settlement.tick")
def tick() -> None:
    now = clock.now()
    nightly.start_if_due(now)
    for run in runs.RUNNING.all():
        call_workers(run.pk, run.shares.filter(done=False).count() or 1)
    uploads.discard_old(now)


@app.task(name="settlement.work_on_run")
def work_on_run(run_id: int) -> None:
    while runs.advance(run_id, clock.now, call_workers):
        pass


def call_workers(run_id: int, count: int = 1) -> None:
    try:
        for _ in range(min(count, MOST_HELPERS)):
            work_on_run.apply_async((run_id,), expires=3600)
    except (KombuError, OSError) as error:
        logger.warning("The broker cannot be reached, so no worker was called: %s", error)
