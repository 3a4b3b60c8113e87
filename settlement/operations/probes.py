"""What a load balancer and a monitor ask."""

from datetime import datetime

from django.db import Error
from django.db.models import Min
from django.http import HttpRequest, HttpResponse, JsonResponse
from kombu.exceptions import KombuError
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from compliance import clock, uploads
from compliance.log.models import Head
from compliance.outbox import Mail
from config import database
from config.celery import app
from settlement.assessment import runs
from settlement.assessment.models import Run
from settlement.operations import watch


def health(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"alive": True})


def ready(request: HttpRequest) -> HttpResponse:
    """The site works without the broker, so its state is told but decides nothing."""
    try:
        state = "ready" if database.is_current() else "needs migrating"
    except Error:
        state = "unreachable"
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
        reached = "ready"
    except (KombuError, OSError):
        reached = "unreachable"
    return JsonResponse(
        {"database": state, "broker": reached}, status=200 if state == "ready" else 503
    )


def _oldest_work(now: datetime) -> datetime:
    """The database, not the broker, knows what is waiting."""
    waiting = (
        runs.RUNNING.aggregate(since=Min("started_at")),
        uploads.unclaimed(now).aggregate(since=Min("sent_at")),
        Mail.objects.filter(next_try__lte=now).aggregate(since=Min("next_try")),
    )
    return min((each["since"] for each in waiting if each["since"]), default=now)


def metrics(request: HttpRequest) -> HttpResponse:
    now, run, registry = clock.now(), Run.current(), CollectorRegistry()
    age = (now - run.finished_at).total_seconds() if run and run.finished_at else float("inf")
    for name, meaning, value in (
        ("log_position", "Events in the log.", Head.checkpoint().position),
        ("assessed_position", "Events that the findings take in.", run.position if run else 0),
        ("run_age_seconds", "Since the last run that succeeded.", age),
        (
            "queue_lag_seconds",
            "Age of the oldest work left.",
            (now - _oldest_work(now)).total_seconds(),
        ),
        ("run_troubles", "Failed or missed runs, and rules that failed.", len(watch.troubles(now))),
        ("unsent_mail", "E-mails not yet sent.", Mail.objects.filter(sent_at=None).count()),
    ):
        Gauge(f"icap_ledger_{name}", meaning, registry=registry).set(value)
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_LATEST)
