"""Celery's tasks. A message only says “look at the database”, so one may be lost or repeated."""

from typing import Any

from celery import signals

from compliance import clock, outbox, uploads
from compliance.log.append import Stamp
from compliance.tasks import call, work_on_upload
from config.celery import app
from settlement.assessment import nightly, runs
from settlement.cases import correspondence
from settlement.operations import watch

MOST_HELPERS = 16


@app.task(name="settlement.tick")
def tick() -> None:
    now = clock.now()
    watch.tell_officers(now)
    nightly.start_if_due(now)
    for run in runs.RUNNING.all():
        call_workers(run.pk, run.shares.filter(done=False).count() or 1)
    for upload in uploads.unclaimed(now):
        call(work_on_upload, str(upload.pk))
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
    call(tick)


@app.task(name="settlement.work_on_run")
def work_on_run(run_id: int) -> None:
    while runs.advance(run_id, clock.now, call_workers):
        pass


def call_workers(run_id: int, count: int = 1) -> None:
    call(work_on_run, run_id, times=min(count, MOST_HELPERS))
