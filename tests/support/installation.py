"""Runs the product as its users do: in processes, on a database of its own."""

import json
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
import uuid
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, str(ROOT / "manage.py")]


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return result


class Installation:
    def __init__(self, home, like=None, **variables):
        self.home, self.command = home, COMMAND
        self.name = f"icap_test_{uuid.uuid4().hex[:12]}"
        self.env = os.environ | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "ICAP_LEDGER_HOME": str(home),
            "ICAP_LEDGER_QUEUE": self.name,
            "ICAP_LEDGER_TICK_SECONDS": "1",
            **variables,
        }
        self.server = self.env.get("DATABASE_URL")
        home.mkdir(exist_ok=True)
        if self.server:
            self._on_server(
                f"CREATE DATABASE {self.name}" + (f" TEMPLATE {like.name}" if like else "")
            )
            self.env["DATABASE_URL"] = urlsplit(self.server)._replace(path=f"/{self.name}").geturl()
        elif like:
            shutil.copytree(like.home, home, dirs_exist_ok=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.server:
            self._on_server(f"DROP DATABASE {self.name} WITH (FORCE)")

    def _on_server(self, statement):
        with psycopg.connect(self.server, autocommit=True) as connection:
            connection.execute(statement)

    def sql(self, statement):
        if self.server:
            connection = psycopg.connect(self.env["DATABASE_URL"], autocommit=True)
        else:
            connection = sqlite3.connect(
                self.home / "ledger.sqlite3", timeout=60, isolation_level=None
            )
        with closing(connection):
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def run(self, *arguments, status=0):
        done = subprocess.run(
            [*self.command, *map(str, arguments)],
            env=self.env,
            cwd=self.home,
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [*self.command, *map(str, arguments)], env=self.env, cwd=self.home, text=True, **options
        )

    def findings(self, *filters):
        return json.loads(self.run("findings", "--format", "json", *filters).stdout)

    def write(self, name, events):
        path = self.home / name
        path.write_text("".join(json.dumps(each) + "\n" for each in events))
        return path

    def add_administrator(self, name, password):
        self.env["DJANGO_SUPERUSER_PASSWORD"] = password
        self.run(
            "createsuperuser", "--noinput", "--username", name, "--email", f"{name}@iso.example"
        )

    def add_users(self, password, **roles):
        """Returns a token for each. A role that is in capitals is a participant."""
        script = f"""
import json
from compliance import clock
from compliance.access import models, users
tokens = {{}}
for name, role in {roles!r}.items():
    role, participant = ("participant", role) if role.isupper() else (role, "")
    user = users.create(name, role, name + "@example.test", participant)
    user.set_password({password!r})
    user.save()
    tokens[name] = models.Token.issue(user, "test", clock.now())
print(json.dumps(tokens))
"""
        return json.loads(self.run("shell", "--no-imports", "--command", script).stdout)

    @contextmanager
    def serving(self, command="serve"):
        """Yields the address. What was printed before it is left in `self.printed`."""
        process = self.start(command, "--port", "0", stdout=subprocess.PIPE, start_new_session=True)
        self.printed = ""
        try:
            while not (address := re.search(r"http://\S+(?=/)", self.printed)):
                line = process.stdout.readline()
                assert line, f"it stopped after printing: {self.printed}"
                self.printed += line
            self.group = process.pid
            yield address[0]
        finally:
            os.killpg(process.pid, signal.SIGINT)
            process.communicate(timeout=60)
        assert process.returncode == 0
