"""The real processes of a soak. Each is forked, which spares it a second of starting up."""

import multiprocessing
import os
import signal
from contextlib import suppress
from datetime import UTC, datetime

from celery import Task
from django.core.management import call_command
from django.db import connections

from compliance import clock
from compliance.errors import Refusal
from config.celery import app
from settlement.cases import actions, files
from settlement.cases.models import Case
from settlement.ledger import statements
from tests.support.cases import actor

_FORK = multiprocessing.get_context("fork")
_shift = _FORK.Value("d", 0, lock=False)


def share_a_clock():
    """Every process reads one clock, which runs on from wherever it was last set."""
    clock.now = lambda: datetime.fromtimestamp(datetime.now().timestamp() + _shift.value, UTC)


def set_clock(moment):
    _shift.value = moment.timestamp() - datetime.now().timestamp()


def deliver_every_task_twice():
    once = Task.apply_async

    def twice(*arguments, **options):
        once(*arguments, **options)
        return once(*arguments, **options)

    Task.apply_async = twice


class Process:
    def __init__(self, log, work, *arguments):
        def main():
            os.setsid()
            output = os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT)
            for stream in (1, 2):
                os.dup2(output, stream)
            work(*arguments)

        connections.close_all()
        self.process = _FORK.Process(target=main)
        self.process.start()

    def kill(self):
        """True if it was still at work."""
        if alive := self.process.is_alive():
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()
        self.process.join()
        return alive

    def succeeded(self):
        self.process.join(120)
        assert not self.process.is_alive(), "a process hangs"
        return self.process.exitcode == 0


def worker():
    app.start(["--quiet", "worker", "--concurrency", "2"])


def beat():
    app.start(["--quiet", "beat"])


def command(*arguments):
    call_command(*arguments)


def officer():
    """Takes every case as far as it can go today, and issues the statements."""
    who = actor("officer")
    for file in files.files_of(list(Case.objects.values_list("pk", flat=True))):
        offered = {each.name for each in actions.open_to(who, file)}
        for name in [each for each in ("notice", "impose") if each in offered][:1]:
            with suppress(Refusal):
                actions.act(file.id, name, who, who.stamp(), actions.Given(), file.version)
    statements.issue_all(who.stamp())
