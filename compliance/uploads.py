"""A file sent through the site: it is previewed, then recorded.

A worker does both for a large one.
"""

import io
import time
import uuid
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import IO, Any

import msgspec
from django.conf import settings
from django.db import models
from django.db.models import Q

from compliance.access.actors import Actor
from compliance.events.catalogue import EVENT_TYPES
from compliance.filing import Effect
from compliance.intake.batch import Batch
from compliance.intake.problems import BadInput, Problems
from compliance.log.append import Stamp, writing
from compliance.log.recording import Outcome, Sample, record

KEPT = timedelta(days=1)
SMALL_BYTES = 100_000


class Result(msgspec.Struct):
    errors: Problems = msgspec.field(default_factory=Problems)
    warnings: Problems = msgspec.field(default_factory=Problems)
    summary: str = ""
    recorded: int = 0
    repeats: list[str] = []
    counts: list[tuple[str, list[int]]] = []
    samples: list[tuple[str, int, list[Sample]]] = []

    @classmethod
    def of(cls, outcome: Outcome) -> "Result":
        names = sorted({name for name, _ in outcome.counts})
        return cls(
            warnings=outcome.warnings,
            summary=outcome.summary,
            recorded=outcome.recorded,
            repeats=outcome.repeats,
            counts=[
                (EVENT_TYPES[name].title, [outcome.counts[name, each] for each in Effect])
                for name in names
            ],
            samples=[(each.value, outcome.total(each), outcome.samples[each]) for each in Effect],
        )


def _stored_name(upload: "Upload", _: str) -> str:
    return upload.pk.hex


class Upload(models.Model):
    class State(models.TextChoices):
        READING = "reading"
        PREVIEWED = "previewed"
        RECORDING = "recording"
        RECORDED = "recorded"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    name = models.TextField()
    type_name = models.TextField(blank=True)
    file = models.FileField(upload_to=_stored_name)
    # When its sender last asked for something: a participant's deadline is met by this, not by a
    # worker.
    sent_at = models.DateTimeField()
    state = models.TextField(choices=State.choices, default=State.READING)
    again = models.BooleanField(default=False)
    claimed_at = models.DateTimeField(null=True)
    percent = models.SmallIntegerField(default=0)
    stored_result = models.TextField(default="{}")

    @property
    def result(self) -> Result:
        return msgspec.json.decode(self.stored_result, type=Result)

    @property
    def is_small(self) -> bool:
        return int(self.file.size) <= SMALL_BYTES

    def ask(self, state: State, now: datetime, again: bool) -> None:
        Upload.objects.filter(pk=self.pk, state=self.State.PREVIEWED).update(
            state=state, sent_at=now, again=again, claimed_at=None, percent=0
        )


UNDER_WAY = (Upload.State.READING, Upload.State.RECORDING)


def unclaimed(now: datetime) -> models.QuerySet[Upload]:
    # Its last step writes to the log, and cannot say meanwhile that it is still alive.
    lapsed = now - timedelta(seconds=10 * settings.LEASE_SECONDS)
    return Upload.objects.filter(Q(claimed_at=None) | Q(claimed_at__lt=lapsed), state__in=UNDER_WAY)


def work_on(upload_id: uuid.UUID | str, now: Callable[[], datetime]) -> None:
    if not unclaimed(now()).filter(pk=upload_id).update(claimed_at=now()):
        return
    upload = Upload.objects.get(pk=upload_id)
    row = Upload.objects.filter(pk=upload_id, state=upload.state)
    actor, stamp = Actor.of(upload.user), Stamp(upload.user.get_username(), upload.sent_at)
    if actor is None:
        row.delete()
        return
    recording = upload.state == Upload.State.RECORDING
    try:
        with (
            Batch(actor.admission(stamp)) as batch,
            upload.file.storage.open(upload.pk.hex) as stream,
        ):
            watched = _Watched(
                stream,
                lambda done: row.update(percent=100 * done // (stream.size or 1), claimed_at=now()),
            )
            batch.add_file(io.BufferedReader(watched), upload.name, upload.type_name or None)
            with writing(stamp):
                if row.exists():
                    result = Result.of(
                        record(batch, stamp, again=upload.again, dry_run=not recording)
                    )
                    row.update(
                        state=Upload.State.RECORDED if recording else Upload.State.PREVIEWED,
                        stored_result=msgspec.json.encode(result).decode(),
                    )
    except BadInput as refusal:
        row.update(
            state=Upload.State.PREVIEWED,
            stored_result=msgspec.json.encode(Result(refusal.errors)).decode(),
        )


class _Watched(io.RawIOBase):
    """Tells, about once a second, how far into a file its reader is."""

    def __init__(self, stream: IO[bytes], tell: Callable[[int], object]) -> None:
        self._stream, self._tell, self._told = stream, tell, time.monotonic()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._stream.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        if time.monotonic() - self._told > 1:
            self._told = time.monotonic()
            self._tell(self._stream.tell())
        return len(data)


def discard_old(now: datetime) -> None:
    for upload in Upload.objects.filter(sent_at__lt=now - KEPT).exclude(
        state=Upload.State.RECORDING
    ):
        upload.file.delete(save=False)
        upload.delete()
