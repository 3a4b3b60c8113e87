"""What our commands share: arguments, progress on a terminal, and results on standard output."""

import argparse
import getpass
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import IO, Any

from django.core.management.base import BaseCommand, CommandParser
from rich.console import Console
from rich.progress import Progress

from compliance import clock
from compliance.events import kinds
from compliance.events.catalogue import FACT_TYPES
from compliance.events.parsing import did_you_mean
from compliance.intake.batch import Batch
from compliance.intake.problems import Problems
from compliance.log.append import Stamp

_DJANGOS_OPTIONS = {
    "--version",
    "--verbosity",
    "--settings",
    "--pythonpath",
    "--traceback",
    "--no-color",
    "--force-color",
}


class LedgerCommand(BaseCommand):
    requires_system_checks = []
    suppressed_base_arguments = _DJANGOS_OPTIONS

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stderr.style_func = None

    def warn(self, warnings: Problems) -> None:
        for line in warnings.lines():
            self.stderr.write(f"warning: {line}")


def argument(kind: kinds.Kind) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            return kind.read(text)
        except kinds.Unreadable as error:
            message = f"found {text!r}, expected {error.expected or kind.expected}"
            raise argparse.ArgumentTypeError(message) from None

    return read


def add_today(parser: CommandParser) -> None:
    parser.add_argument(
        "--today",
        type=argument(kinds.Day()),
        metavar="DAY",
        help="look only at the days before this one (default: today in New York)",
    )


def today_from(options: dict[str, Any]) -> date:
    return options["today"] or clock.today()


def add_files(parser: CommandParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--type", type=type_name, help="the type of event, if a table does not say")


def type_name(text: str) -> str:
    if text not in FACT_TYPES:
        raise argparse.ArgumentTypeError(f"no such type of event{did_you_mean(text, FACT_TYPES)}")
    return text


def stamp() -> Stamp:
    try:
        user = getpass.getuser()
    except (KeyError, OSError):
        user = f"user {os.getuid()}"
    return Stamp(f"{user} (command line)", clock.now())


def _progress() -> Progress:
    console = Console(stderr=True, markup=False)
    return Progress(
        console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False
    )


@contextmanager
def progress_of(work: str) -> Iterator[Callable[[int, int], None]]:
    with _progress() as progress:
        task = progress.add_task(work, total=None)
        yield lambda done, total: progress.update(task, completed=done, total=total)


@contextmanager
def read_files(options: dict[str, Any]) -> Iterator[Batch]:
    with Batch() as batch:
        with _progress() as progress:

            def watch(stream: IO[bytes], name: str) -> IO[bytes]:
                if progress.disable:
                    return stream
                size = stream.seek(0, os.SEEK_END)
                stream.seek(0)
                shown = name.replace("[", "(")
                return progress.wrap_file(stream, size, description=f"Reading {shown}")  # type: ignore[arg-type]

            for path in options["files"]:
                batch.add_path(path, options["type"], watch)
        yield batch
