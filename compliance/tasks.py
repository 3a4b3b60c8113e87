"""Celery's task for uploads, and the way to call any task when the broker may be down."""

import logging
from typing import Any

from celery import Task
from kombu.exceptions import KombuError

from compliance import clock, uploads
from config.celery import app

logger = logging.getLogger(__name__)


@app.task(name="compliance.work_on_upload")
def work_on_upload(upload_id: str) -> None:
    uploads.work_on(upload_id, clock.now)


def call(task: "Task[Any, Any]", *arguments: Any, times: int = 1) -> None:
    """A message that is not sent loses nothing: the next tick finds the work in the database."""
    try:
        for _ in range(times):
            task.apply_async(arguments, expires=3600)
    except (KombuError, OSError) as error:
        logger.warning("The broker cannot be reached, so no worker was called: %s", error)
