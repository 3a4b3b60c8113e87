"""The rules' version: a digest of the code and figures that findings depend on.

Nobody has to remember to raise it, and a run under a new one redoes everything.
"""

import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[2]
_PLACES = ("settlement/tariff", "compliance/market", "compliance/events", "compliance/shelf.py")


@cache
def rules_version() -> str:
    digest = hashlib.sha256()
    for place in _PLACES:
        for file in sorted([_ROOT / place, *(_ROOT / place).rglob("*")]):
            if file.suffix in (".py", ".toml"):
                digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
