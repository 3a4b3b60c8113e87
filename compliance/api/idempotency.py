"""A request that is sent again under its key gets its first answer, and records nothing."""

import hashlib
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models

from compliance.errors import Conflict, Refusal
from compliance.events import codec
from compliance.log.append import Stamp, writing

LONGEST_KEY = 200


class Answer(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    key = models.CharField(max_length=LONGEST_KEY)
    request_digest = models.CharField(max_length=64)
    body = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_answer_a_key")]


def once(user: User, key: str, request: Any, stamp: Stamp, do: Callable[[], Any]) -> Any:
    if not key:
        return do()
    if len(key) > LONGEST_KEY or not key.isprintable():
        raise Refusal(f"An Idempotency-Key is at most {LONGEST_KEY} printable characters.")
    digest = hashlib.sha256(codec.to_json(request).encode()).hexdigest()
    # Under the log's lock, so that the answer is stored with its events or not at all.
    with writing(stamp):
        earlier = Answer.objects.filter(user=user, key=key).first()
        if earlier is None:
            earlier = Answer.objects.create(
                user=user, key=key, request_digest=digest, body=codec.to_json(do())
            )
        elif earlier.request_digest != digest:
            raise Conflict("That Idempotency-Key was used for a different request.")
    return codec.from_json(earlier.body)
