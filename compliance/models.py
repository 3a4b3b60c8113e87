"""Django finds an app's models here. Each lives beside the code that it serves."""

from compliance.access.models import Account, Token
from compliance.api.idempotency import Answer
from compliance.directory import Participant, Resource, Tenure
from compliance.log.models import Head, Receipt, StoredEvent
from compliance.outbox import Mail
from compliance.uploads import Upload

__all__ = [
    "Account",
    "Answer",
    "Head",
    "Mail",
    "Participant",
    "Receipt",
    "Resource",
    "StoredEvent",
    "Tenure",
    "Token",
    "Upload",
]
