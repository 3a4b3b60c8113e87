"""A run from start to end. Every step is safe to repeat, and any process can take any of them."""

import logging
import time
import zlib
from collections.abc import Callable
from datetime import date, datetime, timedelta

import msgspec
from django.conf import settings
from django.db import Error, IntegrityError, InterfaceError, OperationalError, transaction
from django.db.models import F, Q

from compliance.errors import Refusal
from compliance.log.append import Stamp
from compliance.log.reading import StoredLog
from settlement.assessment import planning, publishing
from settlement.assessment.models import Run, Share
from settlement.tariff import engine
from settlement.tariff.version import rules_version

logger = logging.getLogger(__name__)
# After more new events than this, tracing what each touches costs more than redoing everything.
MOST_TRACED = 300_000
Clock = Callable[[], datetime]
RUNNING = Run.objects.filter(state=Run.State.RUNNING)


def start(
    stamp: Stamp, today: date, *, rebuild: bool = False, night: date | None = None
) -> Run | None:
    """None if another run is under way, or that night already has its run."""
    try:
        with transaction.atomic():
            run = Run.objects.create(
                today=today,
                position=0,
                rules_version=rules_version(),
                started_by=stamp.author,
                started_at=stamp.now,
                night=night,
            )
            # Read only now: until this run held the one place, another could still finish.
            run.previous = Run.current()
            run.position = StoredLog().position
            run.rebuild = (
                rebuild
                or not run.previous
                or run.previous.rules_version != run.rules_version
                or run.position - run.previous.position > MOST_TRACED
            )
            run.save()
    except IntegrityError:
        return None
    return run


def advance(
    run_id: int, now: Clock, on_planned: Callable[[int, int], None] = lambda *_: None
) -> bool:
    """Takes the run one step on. False if there is nothing that this process can do for it."""
    run = RUNNING.filter(pk=run_id).first()
    if run is None:
        return False
    if run.rules_version != rules_version():
        _fail(
            run,
            "The rules were upgraded while it ran. Restart every worker, then assess again.",
            now(),
        )
        return False
    try:
        if not run.planned:
            on_planned(run.pk, _plan(run))
        elif share := _claim(run, now()):
            _evaluate(run, share)
        elif run.shares.filter(done=False).exists():
            return False
        else:
            publishing.publish(run.pk, now)
    except (OperationalError, InterfaceError):
        # The database is away. The run loses nothing, and the next tick takes it up again.
        raise
    except Exception as error:
        logger.exception("Run %s failed", run.pk)
        _fail(run, f"{type(error).__name__}: {error}", now())
    return True


def _plan(run: Run) -> int:
    units = planning.units_to_assess(run)
    shares = [Share(run=run, units=msgspec.msgpack.encode(share)) for share in engine.shares(units)]
    with transaction.atomic():
        if not RUNNING.filter(pk=run.pk, planned=False).update(planned=True, units=len(units)):
            return 0
        Share.objects.bulk_create(shares)
    return len(shares)


def _claim(run: Run, now: datetime) -> Share | None:
    lease = timedelta(seconds=settings.LEASE_SECONDS)
    # A claim from the future is one made before the clock was set back.
    free = Q(claimed_at=None) | Q(claimed_at__lt=now - lease) | Q(claimed_at__gt=now + lease)
    waiting = run.shares.filter(free, done=False)
    while share := waiting.order_by(F("claimed_at").asc(nulls_first=True), "pk").first():
        if waiting.filter(pk=share.pk).update(claimed_at=now):
            return share
    return None


def _evaluate(run: Run, share: Share) -> None:
    units = msgspec.msgpack.decode(share.units, type=list[engine.Unit])
    results = engine.evaluate(StoredLog(run.position), units, run.today, (Error,))
    packed = zlib.compress(msgspec.msgpack.encode(publishing.prepare(results), enc_hook=str), 1)
    Share.objects.filter(pk=share.pk, done=False).update(done=True, results=packed)


def _fail(run: Run, error: str, now: datetime) -> None:
    with transaction.atomic():
        if RUNNING.filter(pk=run.pk).update(state=Run.State.FAILED, error=error, finished_at=now):
            run.shares.all().delete()


def run_to_end(
    author: str,
    today: date,
    now: Clock,
    *,
    rebuild: bool = False,
    on_planned: Callable[[int, int], None] = lambda *_: None,
    progress: Callable[[int, int], None] = lambda *_: None,
) -> Run:
    """Works alongside any workers, after helping an earlier run to its end."""
    while not (run := start(Stamp(author, now()), today, rebuild=rebuild)):
        for earlier in RUNNING.all():
            _finish(earlier, now, on_planned, progress)
    _finish(run, now, on_planned, progress)
    run.refresh_from_db()
    if run.state == Run.State.FAILED:
        raise Refusal(f"{run} failed, and the findings are as they were. {run.error}")
    return run


def _finish(
    run: Run,
    now: Clock,
    on_planned: Callable[[int, int], None],
    progress: Callable[[int, int], None],
) -> None:
    while RUNNING.filter(pk=run.pk).exists():
        if not advance(run.pk, now, on_planned):
            time.sleep(0.05)
        if total := run.shares.count():
            progress(run.shares.filter(done=True).count(), total)
