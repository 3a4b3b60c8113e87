"""Which version of an event a rule with a deadline reads."""

from collections.abc import Sequence
from datetime import date
from typing import Protocol, TypeVar


class Received(Protocol):
    @property
    def received(self) -> date | None: ...

    @property
    def waived(self) -> bool: ...


R = TypeVar("R", bound=Received)


def in_time(versions: Sequence[R], deadline: date) -> R | None:
    """The latest that met the deadline or was waived."""
    return next(
        (
            each
            for each in reversed(versions)
            if each.waived or (each.received or deadline) <= deadline
        ),
        None,
    )
