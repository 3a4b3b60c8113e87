import os
from typing import Any

from celery import Celery, signals

from config import home

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("icap_ledger", include=["settlement.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@signals.celeryd_init.connect
@signals.beat_init.connect
def _make_broker_folder(**_: Any) -> None:
    home.prepare()


@signals.setup_logging.connect
def _keep_djangos_logging(**_: Any) -> None:
    """Celery sets up no logging of its own once anything listens here."""
