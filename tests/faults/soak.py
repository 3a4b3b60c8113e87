"""A day of a small market in each round, with one or two faults in the middle of its work."""

import json
import mailbox
import random
import time
from collections import Counter
from datetime import date, timedelta

from django.core.management import call_command
from django.db import connections
from redis import Redis

from compliance import clock
from compliance.events import parsing
from compliance.filing import Entry, MemoryLog
from compliance.log.append import Stamp
from compliance.log.models import StoredEvent
from compliance.market.calendar import DAY, Month
from compliance.market.hours import at
from compliance.outbox import Mail
from settlement import tasks
from settlement.assessment import runs
from settlement.assessment.models import Run, Share
from tests.faults import actors, checks
from tests.support.cases import actor
from tests.support.installation import wait_for
from tests.support.market import bid, complete, e, price, unit

CLOCK_CHANGES = (date(2026, 11, 1), date(2027, 3, 14))
UNITS = [f"G{n}" for n in range(6)]
FAULTS = (
    "kill_import",
    "kill_worker",
    "kill_officer",
    "restart_database",
    "flush_broker",
    "restart_broker",
    "stop_mail",
)


class Soak:
    """Throughout, two beats run, every task is delivered twice and imports race with runs."""

    def __init__(self, home, postgres, redis, mail, seed):
        self.home, self.postgres, self.redis, self.mail = home, postgres, redis, mail
        self.random = random.Random(seed)
        self.undisturbed, self.checkpoint = MemoryLog(), None
        self.days, self.counts, self.processes = [], Counter(), []

    def start(self, work, *arguments):
        self.processes.append(actors.Process(self.home / "output.log", work, *arguments))
        return self.processes[-1]

    def run(self, rounds):
        half = rounds // 2
        days = [change + (n - half // 2) * DAY for change in CLOCK_CHANGES for n in range(half)]
        actors.share_a_clock()
        actors.deliver_every_task_twice()
        actors.set_clock(at(days[0], 2))
        call_command("migrate", verbosity=0)
        for name in ("officer", "alder"):
            actor(name)
        try:
            self.worker = self.start(actors.worker)
            for _ in range(2):
                self.start(actors.beat)
            order = self.random.sample(FAULTS, len(FAULTS))
            for number, day in enumerate(days):
                self.round(day, [order[number % len(order)], self.random.choice(FAULTS)])
            self.report(len(days))
        except BaseException:
            print((self.home / "output.log").read_text()[-6000:], self.days[-1:], self.counts)
            raise
        finally:
            for each in self.processes:
                each.kill()

    def events_of(self, today):
        day, events = today - DAY, []
        if Month.of(day) not in map(Month.of, self.days):
            events += [price(Month.of(day))]
            events += [each for name in UNITS for each in unit(name, Month.of(day))]
        self.days.append(day)
        events += [bid(self.random.choice([100] * 30 + [90]), str(day), name) for name in UNITS]
        events += [bid(self.random.choice([100, 100, 95]), str(self.random.choice(self.days)))]
        # Enough to keep an import at work while a fault lands.
        events += [e("lbmp", location=f"P{n}", day=str(day), price=n) for n in range(100)]
        return [*events, complete(str(day))]

    def round(self, today, faults):
        if today in CLOCK_CHANGES:
            self.pass_the_clock_change(today)
        events, file = self.events_of(today), self.home / f"{today}.jsonl"
        file.write_text("".join(json.dumps(each) + "\n" for each in events))
        before = self.undisturbed.position
        for each in events:
            self.undisturbed.add(Entry.of(parsing.parse(each)))
        new, recorded = (
            self.undisturbed.position - before,
            StoredEvent.objects.filter(source=file.name),
        )

        actors.set_clock(at(today, 4))
        if "kill_worker" in faults:
            self.kill_worker(today)
        self.importing = self.start(actors.command, "record", file)
        self.officers = [self.start(actors.officer) for _ in range(2)]
        assessing = [self.start(actors.command, "assess") for _ in range(2)]
        for fault in dict.fromkeys(each for each in faults if each != "kill_worker"):
            time.sleep(self.random.uniform(0, 0.1))
            getattr(self, fault)()
        acknowledged = self.importing.succeeded()
        for each in (*self.officers, *assessing):
            each.succeeded()
        self.counts.update(set(faults))

        assert recorded.count() in ((new,) if acknowledged else (0, new))
        if not acknowledged:
            self.counts["imports cut short"] += 1
            assert self.start(actors.command, "record", file).succeeded()
        assert recorded.count() == new
        # Only beat and the worker make the nightly run, so this shows that they came back.
        wait_for(Run.objects.filter(night=today, state="done").exists, 40)
        runs.run_to_end("soak", today, clock.now)
        self.checkpoint = checks.chain(self.checkpoint)
        checks.findings(self.undisturbed, today)
        for each in [self.start(actors.officer) for _ in range(2)]:
            assert each.succeeded()
        checks.notices_and_postings()
        if "stop_mail" in faults:
            self.mail.start()
        self.processes = [each for each in self.processes if each.process.is_alive()]

    def pass_the_clock_change(self, today):
        for half_hours in range(1, 11):
            actors.set_clock(at(today, 0) + timedelta(minutes=30 * half_hours))
            time.sleep(0.4)
            early = clock.now() < at(today, 3)
            assert not (early and Run.objects.filter(night=today).exists())
        wait_for(Run.objects.filter(night=today, state="done").exists, 40)
        assert Run.objects.filter(night=today).count() == 1
        self.counts["clock changes"] += 1

    def kill_worker(self, today):
        wait_for(lambda: runs.start(Stamp("soak", clock.now()), today, rebuild=True))
        claimed = Share.objects.filter(claimed_at__isnull=False)
        while runs.RUNNING.exists() and not claimed.exists():
            time.sleep(0.005)
        self.worker.kill()
        self.counts["runs cut short"] += runs.RUNNING.exists()
        self.worker = self.start(actors.worker)

    def kill_import(self):
        self.importing.kill()

    def kill_officer(self):
        self.officers[0].kill()

    def restart_database(self):
        self.postgres.kill()
        self.postgres.start()
        connections.close_all()

    def flush_broker(self):
        with Redis.from_url(self.redis.url) as broker:
            broker.flushall()

    def restart_broker(self):
        """With a backlog, so that the worker holds messages that it has not acknowledged."""
        tasks.call(tasks.work_on_run, 0, times=20)
        self.redis.kill()
        self.redis.start()

    def stop_mail(self):
        self.mail.kill()

    def report(self, rounds):
        def all_sent():
            actors.set_clock(clock.now() + timedelta(minutes=1))
            return not Mail.objects.filter(sent_at=None).exists()

        wait_for(all_sent)
        received = [each["Message-ID"] for each in mailbox.Maildir(self.mail.folder / "box")]
        assert len(set(received)) == Mail.objects.count()
        self.counts["e-mails sent twice"] = len(received) - len(set(received))
        for name in ("notice", "posting", "statement"):
            self.counts[f"{name}s"] = StoredEvent.objects.filter(type=name).count()
        print(json.dumps({"rounds": rounds, "events": self.checkpoint.position, **self.counts}))
