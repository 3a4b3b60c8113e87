"""One import: every file is read and checked before any of it reaches a log."""

import hashlib
import io
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Self

import msgspec

from compliance.events import parsing
from compliance.events.base import Event
from compliance.events.catalogue import STEP_TYPES
from compliance.filing import Entry
from compliance.intake import files
from compliance.intake.admission import Admission
from compliance.intake.problems import Place, Problem, Report
from compliance.intake.reading import Reading, Record
from compliance.intake.review import Review
from compliance.market import words

CHUNK = 5000
_chunks = msgspec.msgpack.Decoder(list[Entry])


@dataclass
class Document:
    """A file, a form or a request. `digest` is of its events, so saving it anew changes nothing."""

    name: str
    digest: str = ""
    events: int = 0
    chunks: list[tuple[str, int, int]] = field(default_factory=list)


class Batch:
    """Holds its entries on disk, so that a file of any length needs little memory."""

    def __init__(self, admission: Admission | None = None) -> None:
        self.admission = admission or Admission()
        self.report = Report()
        self.review = Review(self.report)
        self.documents: list[Document] = []
        self._spool = tempfile.SpooledTemporaryFile(8 << 20)  # noqa: SIM115 - closed on exit

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._spool.close()

    def add_path(
        self,
        path: Path,
        type_name: str | None = None,
        watch: Callable[[IO[bytes], str], IO[bytes]] = lambda stream, _: stream,
    ) -> None:
        try:
            with path.open("rb") as stream:
                whole = stream if stream.seekable() else io.BytesIO(stream.read())
                self.add_file(watch(whole, path.name), path.name, type_name)
        except OSError as error:
            self.report.errors.add(Problem(Place(str(path)), f"cannot be read: {error.strerror}"))

    def add_file(self, stream: IO[bytes], name: str, type_name: str | None = None) -> None:
        errors = self.report.errors.count
        document = Document(_printable(name))
        self._add(
            document,
            files.read(
                stream, Reading(document.name, self.report, type_name, self.admission.supplied)
            ),
            True,
        )
        if not document.events and self.report.errors.count == errors:
            self.report.warn(Place(document.name), "holds no events")

    def add_fields(self, name: str, events: Iterable[Mapping[str, Any]]) -> None:
        records = ((line, dict(fields)) for line, fields in enumerate(events, 1))
        self._add(Document(name), [(name, records)], False)

    def entries(self, document: Document) -> Iterator[tuple[str, list[Entry]]]:
        for source, offset, size in document.chunks:
            self._spool.seek(offset)
            yield source, _chunks.decode(self._spool.read(size))

    def _add(self, document: Document, parts: Iterable[files.Part], is_file: bool) -> None:
        digest = hashlib.sha256()
        for name, records in parts:
            source = _printable(name)
            for chunk in self._chunks(source, records):
                digest.update("".join([entry.body for entry in chunk]).encode())
                packed = msgspec.msgpack.encode(chunk)
                document.chunks.append((source, self._spool.seek(0, io.SEEK_END), len(packed)))
                document.events += len(chunk)
                self._spool.write(packed)
        document.digest = digest.hexdigest() if is_file and document.events else ""
        self.documents.append(document)

    def _chunks(self, source: str, records: Iterator[Record]) -> Iterator[list[Entry]]:
        chunk: list[Entry] = []
        steps = 0
        for line, fields in records:
            # An export holds the steps of cases too. They change no finding.
            if "log" in fields and str(fields.get("type")) in STEP_TYPES:
                steps += 1
            elif event := self._parse(Place(source, line), fields):
                chunk.append(Entry.of(event, line))
                if len(chunk) == CHUNK:
                    yield chunk
                    chunk = []
        if chunk:
            yield chunk
        if steps:
            self.report.warn(
                Place(source), f"left out {words.count(steps, 'step')} of cases and billing"
            )

    def _parse(self, place: Place, fields: dict[str, Any]) -> Event | None:
        try:
            event = self.admission.after(
                parsing.parse(self.admission.before(fields, place, self.report))
            )
        except parsing.BadEvent as error:
            for bad in error.fields:
                self.report.error(place, bad.field, bad.value, bad.expected)
            return None
        self.review.notice(event, place, replayed="log" in fields and self.admission.replays)
        return event


def _printable(name: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in name)[:300]
