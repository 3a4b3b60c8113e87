"""JSON Lines: one event a line."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec

from compliance.events import codec
from compliance.intake import limits
from compliance.intake.reading import Reading, Record


def read(lines: Iterable[str], reading: Reading) -> Iterator[Record]:
    for number, line in enumerate(lines, 1):
        if not line.strip(" \t\r\n\x1a\xa0"):
            continue
        try:
            fields = codec.from_json(line)
        except (msgspec.DecodeError, ValueError, RecursionError, ArithmeticError) as error:
            reading.bad_line(number, f"expected one JSON object on the line ({error})")
            continue
        if not isinstance(fields, dict):
            reading.bad_line(number, "expected one JSON object on the line, in { and }")
        elif (
            line.count("[") + line.count("{") > limits.JSON_DEEP
            and _depth(fields) > limits.JSON_DEEP
        ):
            reading.bad_line(number, f"values are nested over the limit of {limits.JSON_DEEP} deep")
        elif line.count(":") > len(fields) and (name := _repeated_field(line)):
            reading.bad_line(number, f"the field {name!r} is given twice")
        else:
            if reading.type_name:
                fields.setdefault("type", reading.type_name)
            yield number, fields


def _depth(value: Any) -> int:
    level, depth = [value], 0
    while level := [each for each in level if isinstance(each, dict | list)]:
        level = [
            item for each in level for item in (each.values() if isinstance(each, dict) else each)
        ]
        depth += 1
    return depth


def _repeated_field(line: str) -> str | None:
    """A JSON decoder keeps the last of two values silently."""
    pairs = json.loads(line, object_pairs_hook=list, parse_float=str, parse_int=str)
    return next((name for name, times in Counter(n for n, _ in pairs).items() if times > 1), None)
