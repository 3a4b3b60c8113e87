"""A file that someone sent through the site, kept between its preview and its recording."""

import uuid
from datetime import datetime, timedelta

from django.conf import settings
from django.db import models

from compliance.intake.admission import Admission
from compliance.intake.batch import Batch
from compliance.log.append import Stamp
from compliance.log.recording import Outcome, record

KEPT = timedelta(days=1)


def _stored_name(upload: "Upload", _: str) -> str:
    return upload.pk.hex


class Upload(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    name = models.TextField()
    type_name = models.TextField(blank=True)
    file = models.FileField(upload_to=_stored_name)
    sent_at = models.DateTimeField()

    def record(self, stamp: Stamp, admission: Admission, *, again: bool, dry_run: bool) -> Outcome:
        with Batch(admission) as batch, self.file.storage.open(self.pk.hex) as stream:
            batch.add_file(stream, self.name, self.type_name or None)
            return record(batch, stamp, again=again, dry_run=dry_run)

    def discard(self) -> None:
        self.file.delete(save=False)
        self.delete()


def discard_old(now: datetime) -> None:
    for upload in Upload.objects.filter(sent_at__lt=now - KEPT):
        upload.discard()
