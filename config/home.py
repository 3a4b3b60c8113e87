"""The folder that holds whatever no server has been named for. Nothing is made until needed."""

import fcntl
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def path() -> Path:
    return Path(os.environ.get("ICAP_LEDGER_HOME") or "~/.icap-ledger").expanduser().absolute()


def prepare() -> None:
    path().mkdir(mode=0o700, parents=True, exist_ok=True)
    (path() / "broker").mkdir(exist_ok=True)


@contextmanager
def locked(name: str, wait: bool = True) -> Iterator[None]:
    """Raises BlockingIOError if another process holds the lock and `wait` is off."""
    prepare()
    with (path() / f"{name}.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        yield


def secret_key() -> str:
    file = path() / "secret-key"
    if not file.exists():
        with locked("secret-key"):
            if not file.exists():
                draft = file.with_suffix(".new")
                draft.touch(mode=0o600)
                draft.write_text(secrets.token_urlsafe(50))
                draft.replace(file)
    return file.read_text()
