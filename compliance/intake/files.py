"""Opens a file, and picks its reader by what it holds."""

import io
import itertools
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

from compliance.intake import event_table, jsonl, table
from compliance.intake.nyiso import bids, spot_prices
from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading, Record

# The records of one file, or of one member of a zip, under the name that the log will give it.
Part = tuple[str, Iterator[Record]]


def read(stream: IO[bytes], reading: Reading) -> Iterator[Part]:
    zipped = stream.read(2) == b"PK" and stream.read(2) in (b"\x03\x04", b"\x05\x06")
    stream.seek(0)
    if not zipped:
        yield reading.source, _guarded(stream, reading)
        return
    try:
        with zipfile.ZipFile(stream) as archive:
            for member in archive.infolist():
                if not member.is_dir() and not member.filename.startswith("__MACOSX/"):
                    inner = replace(reading, source=f"{reading.source}/{member.filename}")
                    with archive.open(member) as opened:
                        yield inner.source, _guarded(opened, inner)
    except (zipfile.BadZipFile, RuntimeError, OSError, ValueError) as error:
        reading.bad_line(0, f"cannot be opened as a zip ({error})")


def _guarded(stream: IO[bytes], reading: Reading) -> Iterator[Record]:
    try:
        yield from _records(_lines(stream), reading)
    except BadFile as error:
        reading.bad_line(error.line, str(error))
    except (zipfile.BadZipFile, zlib.error, EOFError) as error:
        reading.bad_line(0, f"the zip is damaged ({error})")


def _lines(stream: IO[bytes]) -> Iterator[str]:
    text = io.TextIOWrapper(stream, encoding="utf-8-sig", errors="replace", newline="")
    try:
        for number, line in enumerate(text, 1):
            if "\ufffd" in line or "\0" in line:
                raise BadFile("this is not UTF-8 text. Save it as CSV UTF-8 or JSON Lines", number)
            yield line
    finally:
        if not stream.closed:
            text.detach()


def _records(lines: Iterator[str], reading: Reading) -> Iterator[Record]:
    opening = []
    for line in lines:
        opening.append(line)
        if line.strip():
            break
    else:
        return
    lines = itertools.chain(opening, lines)
    if line.lstrip().startswith(("{", "[")):
        yield from jsonl.read(lines, reading)
        return
    found = table.from_csv(lines, reading)
    special = next((reader for reader in (bids, spot_prices) if reader.recognises(found)), None)
    yield from (special or event_table).read(found, reading)
