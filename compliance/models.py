"""Django finds an app's models here. Each lives beside the code that it serves."""

from compliance.directory import Participant, Resource
from compliance.log.models import Head, Receipt, StoredEvent
from compliance.uploads import Upload

__all__ = ["Head", "Participant", "Receipt", "Resource", "StoredEvent", "Upload"]
