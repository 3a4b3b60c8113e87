"""So many requests a minute for each user, or for each address until its user is known."""

import logging
from datetime import datetime

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest
from redis import RedisError

logger = logging.getLogger(__name__)


def _caller(request: HttpRequest) -> str:
    if actor := getattr(request, "actor", None):
        return f"user:{actor.user.pk}"
    # Only the addresses that our own proxies added can be believed.
    forwarded = request.headers.get("X-Forwarded-For", "").split(",") if settings.PROXIES else []
    hops = [*forwarded, request.META.get("REMOTE_ADDR", "")]
    return f"address:{hops[-1 - settings.PROXIES :][0].strip()[:50]}"


def seconds_to_wait(request: HttpRequest, now: datetime) -> int:
    key = f"requests:{_caller(request)}:{now:%Y%m%d%H%M}"
    try:
        cache.add(key, 0, 120)
        count = cache.incr(key)
    except (RedisError, ValueError) as error:
        # A participant must be able to meet a deadline while Redis is down.
        logger.warning("Requests are not being counted: %s", error)
        return 0
    return 60 - now.second if count > settings.REQUESTS_A_MINUTE else 0
