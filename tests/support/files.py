"""Reads bytes as an import would, with no log."""

import io
import zipfile

from compliance.events import codec
from compliance.intake.batch import Batch


def read(content, name="file.csv", type_name=None):
    """The events as plain fields, and the report."""
    data = content.encode() if isinstance(content, str) else content
    with Batch() as batch:
        batch.add_file(io.BytesIO(data), name, type_name)
        bodies = [each.body for _, chunk in batch.entries(batch.documents[0]) for each in chunk]
        return [codec.from_json(body) for body in bodies], batch.report


def events_in(content, **options):
    events, report = read(content, **options)
    assert report.errors.lines() == []
    return events


def errors_in(content, **options):
    return "\n".join(read(content, **options)[1].errors.lines())


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def warnings_in(content, **options):
    _, report = read(content, **options)
    assert report.errors.lines() == []
    return "\n".join(report.warnings.lines())
