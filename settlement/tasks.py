"""Celery's tasks. A message only says “look at the database”, so one may be lost or repeated."""

import logging
from contextlib import suppress
from typing import Any

from celery import signals
from kombu.exceptions import KombuError

from compliance import clock, outbox, uploads
from compliance.log.append import Stamp
from config.celery import app
from settlement.assessment import nightly, runs
from settlement.cases import correspondence

logger = logging.getLogger(__name__)
MOST_HELPERS = 16


@app.task(name="settlement.tick")
def tick() -> None:
    now = clock.now()
    nightly.start_if_due(now)
    for run in runs.RUNNING.all():
        call_workers(run.pk, run.shares.filter(done=False).count() or 1)
    uploads.discard_old(now)
    # Before the night's hour, the deadlines known are still yesterday's.
    stamp = Stamp("the nightly schedule", now)
    if nightly.night_due(now) == stamp.today:
        correspondence.warn_of_late_information(stamp)
        correspondence.remind(stamp)
    outbox.deliver(now)


@signals.beat_init.connect
def _tick_at_once(**_: Any) -> None:
    """Beat's first tick is a whole interval away, and a missed night should not wait for it."""
    with suppress(KombuError, OSError):
        tick.delay()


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
