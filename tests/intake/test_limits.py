import io
import zipfile

import pytest

from compliance.intake import limits
from tests.support.files import errors_in, events_in, zipped

TABLE = "participant,name\nA,Alder"


@pytest.mark.parametrize(
    ("limit", "at", "content", "message"),
    [
        ("FILE_BYTES", len(TABLE), TABLE, "the file is over the limit"),
        ("UNZIPPED_BYTES", 2 * len(TABLE), zipped(a=TABLE, b=TABLE), "what a file unzips to"),
        ("ZIP_MEMBERS", 2, zipped(a=TABLE, b=TABLE), "zipped members"),
        ("ZIPS_DEEP", 2, zipped(a=zipped(b=TABLE)), "zips may be nested"),
        ("LINE_CHARACTERS", 17, TABLE, "line 1: the line is over the limit"),
        ("COLUMNS", 2, TABLE, "columns"),
    ],
    ids=range(6),
)
def test_each_side_of_a_limit(monkeypatch, limit, at, content, message):
    monkeypatch.setattr(limits, limit, at)
    assert events_in(content)
    monkeypatch.setattr(limits, limit, at - 1)
    assert message in errors_in(content)


def test_a_zip_bomb_is_refused_before_it_is_unzipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", bytes(limits.UNZIPPED_FREELY + 1))
    assert "unzips to over 300 times its size" in errors_in(buffer.getvalue())


@pytest.mark.parametrize("depth", [30, 100_000])
def test_deep_json_is_refused(depth):
    errors = errors_in('{"type": "bid", "uol_mw": ' + "[" * depth + "]" * depth + "}")
    assert "nested over the limit" in errors or "recursion" in errors
