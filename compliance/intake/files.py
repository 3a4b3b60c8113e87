"""Opens a file, and picks its reader by what it holds."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePosixPath
from typing import IO

from compliance.intake import jsonl, limits
from compliance.intake.nyiso import bids, gold_book, lbmp, spot_page, spot_prices
from compliance.intake.problems import BadFile
from compliance.intake.reading import Reading, Record
from compliance.intake.tables import columns, delimited, event_table, workbooks
from compliance.intake.tables.grid import Grid, Table, squashed
from compliance.intake.text import Text

# The records of one file, member of a zip or sheet, under the name that the log will give it.
Part = tuple[str, Iterator[Record]]

_NYISO_TABLES = (bids, lbmp, spot_prices)
_HEADERS = columns.KNOWN_HEADERS | {
    squashed(name) for reader in _NYISO_TABLES for name in reader.COLUMNS
}
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    UnicodeError,
    OverflowError,
)
_NO_HEADER = (
    "no row has the headers of any type of event. `icap-ledger "
    "template` and the upload page give examples"
)


@dataclass
class _Allowance:
    """What the zips in one file may still unzip to, together."""

    bytes: int
    members: int


def read(stream: IO[bytes], reading: Reading) -> Iterator[Part]:
    if stream.seek(0, io.SEEK_END) > limits.FILE_BYTES:
        reading.bad_line(0, f"the file is over the limit of {limits.FILE_BYTES // limits.MB:,} MB")
        return iter(())
    return _parts(stream, reading, _Allowance(limits.UNZIPPED_BYTES, limits.ZIP_MEMBERS), 0)


def _parts(
    stream: IO[bytes], reading: Reading, allowance: _Allowance, depth: int
) -> Iterator[Part]:
    try:
        stream.seek(0)
        opening = stream.read(4)
        if opening in (b"PK\x03\x04", b"PK\x05\x06"):
            yield from _unzipped(_in_memory(stream) if depth else stream, reading, allowance, depth)
        elif opening == b"\xd0\xcf\x11\xe0":
            yield from _sheets(workbooks.from_xls(_in_memory(stream)), reading)
        elif opening == b"%PDF" or opening[:2] == b"\x1f\x8b":
            raise BadFile(
                "this is a PDF or a gzip file. Send a CSV, a workbook or "
                "JSON Lines, plain or in a zip"
            )
        else:
            yield reading.source, _guarded(lambda: _from_text(stream, reading), reading)
    except BadFile as error:
        reading.bad_line(error.line, str(error))
    except (*_ZIP_ERRORS, ValueError) as error:
        reading.bad_line(0, f"cannot be opened as a zip ({error})")


def _in_memory(stream: IO[bytes]) -> IO[bytes]:
    stream.seek(0)
    content = stream.read(limits.WORKBOOK_BYTES + 1)
    _at_most(len(content), limits.WORKBOOK_BYTES, "an old workbook, or a zip within a zip,")
    return io.BytesIO(content)


def _at_most(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise BadFile(f"{what} is limited to {limit // limits.MB:,} MB, and this is more")


def _unzipped(
    stream: IO[bytes], reading: Reading, allowance: _Allowance, depth: int
) -> Iterator[Part]:
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        size = sum(each.file_size for each in members)
        allowance.bytes, allowance.members = (
            allowance.bytes - size,
            allowance.members - len(members),
        )
        _at_most(
            limits.UNZIPPED_BYTES - allowance.bytes, limits.UNZIPPED_BYTES, "what a file unzips to"
        )
        if allowance.members < 0:
            raise BadFile(
                f"a file is limited to {limits.ZIP_MEMBERS:,} zipped members, and this has more"
            )
        if size > max(limits.UNZIPPED_FREELY, limits.SHRINKAGE * stream.seek(0, io.SEEK_END)):
            raise BadFile(
                f"this unzips to over {limits.SHRINKAGE} times its size, which is the limit"
            )
        if "[Content_Types].xml" in archive.namelist():
            _at_most(size, limits.WORKBOOK_BYTES, "an unzipped workbook")
            yield from _sheets(workbooks.from_xlsx(stream), reading)
            return
        if "mimetype" in archive.namelist():
            raise BadFile("this is an OpenDocument file. Save it as .xlsx or CSV")
        if depth >= limits.ZIPS_DEEP:
            raise BadFile(f"zips may be nested {limits.ZIPS_DEEP} deep, and this is deeper")
        for member in members:
            path = PurePosixPath(member.filename)
            litter = (
                path.name.startswith((".", "~$"))
                or path.name == "Thumbs.db"
                or "__MACOSX" in path.parts
            )
            if path.name and not member.filename.endswith("/") and not litter:
                with archive.open(member) as opened:
                    yield from _parts(
                        opened,
                        replace(reading, source=f"{reading.source}/{member.filename}"),
                        allowance,
                        depth + 1,
                    )


def _sheets(grids: list[Grid], reading: Reading) -> Iterator[Part]:
    """A sheet of remarks is passed over, but not one that looks like a table gone wrong."""
    named = [
        (grid, replace(reading, source=f"{reading.source}, sheet {grid.sheet}")) for grid in grids
    ]
    gold = [(grid, inner) for grid, inner in named if gold_book.header_of(grid)]
    tables = gold or [(grid, inner) for grid, inner in named if _holds_table(grid, inner)]
    if not tables and any(next(grid.rows(), None) for grid in grids):
        raise BadFile(_NO_HEADER)
    for grid, inner in named:
        if (grid, inner) in tables:
            yield inner.source, _guarded(partial(_from_grid, grid, inner), inner)
        elif next(grid.rows(), None):
            inner.warn(0, "left out this sheet, which holds no table of events")


def _holds_table(grid: Grid, reading: Reading) -> bool:
    table = Table.find(grid, _HEADERS, reading)
    return bool(table and (table.known > 1 or squashed(grid.sheet) in columns.TYPE_NAMES))


def _guarded(records: Callable[[], Iterator[Record]], reading: Reading) -> Iterator[Record]:
    try:
        yield from records()
    except BadFile as error:
        reading.bad_line(error.line, str(error))
    except _ZIP_ERRORS as error:
        reading.bad_line(0, f"the file is damaged ({error})")


def _from_text(stream: IO[bytes], reading: Reading) -> Iterator[Record]:
    text = Text(stream, reading)
    opening = next((line.lstrip() for line in text.lines() if line.strip()), "")
    if opening.startswith(("{", "[")):
        return jsonl.read(text.lines(), reading)
    if opening.startswith("<"):
        return spot_page.read(text.lines(), reading)
    return _from_grid(delimited.grid(text, _HEADERS), reading) if opening else iter(())


def _from_grid(grid: Grid, reading: Reading) -> Iterator[Record]:
    if header := gold_book.header_of(grid):
        return gold_book.read(grid, header, reading)
    table = Table.find(grid, _HEADERS, reading)
    if table is None:
        raise BadFile(_NO_HEADER)
    read_table: Callable[[Table], Iterator[Record]] = next(
        (reader.read for reader in _NYISO_TABLES if reader.recognises(table)), event_table.read
    )
    return read_table(table)
