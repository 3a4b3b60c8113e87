"""The lines of a text file, whatever its encoding and line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

import charset_normalizer

from compliance.intake import limits
from compliance.intake.problems import BadFile, quoted
from compliance.intake.reading import Reading

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_UTF8 = re.compile("[\udc80-\udcff]")


class Text:
    def __init__(self, stream: IO[bytes], reading: Reading) -> None:
        self._stream, self._reading = stream, reading
        stream.seek(0)
        self._opening = stream.read(1 << 16)
        self._encoding = _unicode_form(self._opening)
        self._code_page = ""

    def lines(self) -> Iterator[str]:
        """From the start, each time."""
        self._stream.seek(0)
        errors = "surrogateescape" if self._encoding == "utf-8" else "strict"
        wrapper = io.TextIOWrapper(self._stream, self._encoding, errors, newline="")
        number, most, read = 0, limits.LINE_CHARACTERS, wrapper.readline
        try:
            while line := read(most + 1):
                number += 1
                if len(line) > most:
                    raise BadFile(f"the line is over the limit of {most:,} characters", number)
                if "\0" in line:
                    raise BadFile("this is not text, a workbook or a zip", number)
                yield line if line.isascii() else self._mended(line, number)
        except UnicodeError:
            raise BadFile(f"this is not whole {self._encoding.upper()} text", number + 1) from None
        finally:
            if not self._stream.closed:
                wrapper.detach()

    def _mended(self, line: str, number: int) -> str:
        if not _NOT_UTF8.search(line):
            # Files that were joined end to end have a byte-order mark on more lines than the first.
            return line.lstrip("\ufeff")
        raw = line.encode("utf-8", "surrogateescape")
        first = not self._code_page
        self._code_page = self._code_page or _code_page(self._opening + raw)
        try:
            line = raw.decode(self._code_page)
        except UnicodeError:
            raise BadFile("its encoding cannot be told. Save it as UTF-8", number) from None
        if first:
            word = next(iter(re.findall(r"\w*[^\x00-\x7f]\S*", line)), line)
            self._reading.warn(
                number,
                f"this is not UTF-8, so it was read as {self._code_page}. If "
                f"{quoted(word)} is wrong, save it as UTF-8",
            )
        return line


def _unicode_form(opening: bytes) -> str:
    for mark, encoding in _MARKS:
        if opening.startswith(mark):
            return encoding
    for pattern, encoding in (
        (rb"[^\0]\0\0\0", "utf-32-le"),
        (rb"\0\0\0[^\0]", "utf-32-be"),
        (rb"[^\0]\0[^\0]\0", "utf-16-le"),
        (rb"\0[^\0]\0[^\0]", "utf-16-be"),
    ):
        if re.match(pattern, opening):
            return encoding
    return "utf-8"


def _code_page(sample: bytes) -> str:
    """A few accented letters are too little to detect from, and are nearly always Windows's."""
    if re.search(rb"[\x80-\xff]{4}", sample) and (
        best := charset_normalizer.from_bytes(sample).best()
    ):
        return "cp1252" if best.encoding.startswith("utf") else best.encoding
    return "mac_roman" if b"\r" in sample and b"\n" not in sample else "cp1252"
