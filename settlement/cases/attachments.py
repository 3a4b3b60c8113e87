"""Files that come with a response or a dispute."""

import hashlib
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile

from compliance.errors import Refusal
from compliance.market import words
from settlement.cases.models import Attachment

MOST_FILES = 5
MOST_MB = 10
# What each kind of file begins with. Plain text can begin with anything.
_TYPES = {
    ".pdf": b"%PDF",
    ".png": b"\x89PNG",
    ".jpg": b"\xff\xd8\xff",
    ".jpeg": b"\xff\xd8\xff",
    ".xlsx": b"PK",
    ".docx": b"PK",
    ".csv": b"",
    ".txt": b"",
}
LIMITS = f"Up to {MOST_FILES} files of {MOST_MB} MB each: {words.listed(_TYPES, 'or')}."


def keep(files: list[UploadedFile[bytes]]) -> tuple[str, ...] | None:
    """Stores the files, and returns what the log holds of each."""
    if len(files) > MOST_FILES:
        raise Refusal(f"There are too many attachments. {LIMITS}")
    kept = []
    for file in files:
        name = "".join(each for each in file.name or "" if each.isprintable())[-150:]
        opening = _TYPES.get(PurePath(name).suffix.lower())
        if opening is None or (file.size or 0) > MOST_MB << 20:
            raise Refusal(f"{name} cannot be attached. {LIMITS}")
        content = file.read()
        if not content or not content.startswith(opening):
            raise Refusal(f"{name} is empty, or is not the kind of file that its name says.")
        digest = hashlib.sha256(content).hexdigest()
        Attachment.objects.get_or_create(sha256=digest, defaults={"content": content})
        kept.append(f"{digest} {name}")
    return tuple(kept) or None
