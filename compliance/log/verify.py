"""Finds a changed, removed or reordered event."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from typing import Any

from compliance.errors import Refusal
from compliance.log import chain
from compliance.log.chain import Checkpoint
from compliance.log.models import Head, StoredEvent

_PAGE = 5000


class BrokenLog(Refusal):
    def __init__(self, position: int, why: str) -> None:
        super().__init__(f"The log is broken at position {position}: {why}.")
        self.position = position


def verify(
    earlier: Sequence[Checkpoint] = (), progress: Callable[[int, int], None] = lambda *_: None
) -> Checkpoint:
    head = Head.checkpoint()
    wanted = {checkpoint.position for checkpoint in earlier}
    tip = Checkpoint(0, chain.GENESIS)
    passed = {tip}
    for position, moment, *rest, stored in _rows():
        if position != tip.position + 1:
            raise BrokenLog(tip.position + 1, "the event is missing")
        stamp = chain.stamp(moment) if isinstance(moment, datetime) else None
        if chain.link(tip.hash, (position, stamp, *rest)) != stored:
            raise BrokenLog(position, "the event was changed or moved")
        tip = Checkpoint(position, stored)
        if position in wanted or position == head.position:
            passed.add(tip)
        if position % _PAGE == 0:
            progress(position, head.position)
    for checkpoint in sorted(earlier):
        _check(checkpoint, "the checkpoint", tip, passed)
    _check(head, "the log's head", tip, passed)
    # Events appended meanwhile lie past the head as first read, but never past the head now.
    if tip.position > (last := Head.checkpoint().position):
        raise BrokenLog(last + 1, "the event lies past the log's head")
    return tip


def _check(checkpoint: Checkpoint, name: str, tip: Checkpoint, passed: set[Checkpoint]) -> None:
    if checkpoint.position > tip.position:
        raise BrokenLog(tip.position + 1, f"it ends early, as {name} is at {checkpoint.position}")
    if checkpoint not in passed:
        raise BrokenLog(checkpoint.position, f"it differs from {name}, at or before that position")


def _rows() -> Iterator[tuple[Any, ...]]:
    rows = StoredEvent.objects.order_by("position").values_list(*chain.HASHED, "hash")
    page = list(rows[:_PAGE])
    while page:
        yield from page
        page = list(rows.filter(position__gt=page[-1][0])[:_PAGE])
