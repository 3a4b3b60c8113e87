"""A PostgreSQL, a Redis and a mail server of a test's own, on loopback, that it may kill."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import psycopg
import pytest

from tests.support.installation import wait_for
from tests.support.ports import free_port

_INITDB = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=shutil.which("initdb"))
needs_servers = pytest.mark.skipif(
    not (_INITDB and shutil.which("redis-server")), reason="PostgreSQL or Redis is not installed"
)


class Server:
    user = None

    def __init__(self):
        self.port, self.folder = free_port(), Path(tempfile.mkdtemp(prefix="icap-server-"))
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()
        shutil.rmtree(self.folder, ignore_errors=True)

    def start(self):
        def up():
            # A killed server's children can hold its port or memory a moment longer.
            if self.process is None or self.process.poll() is not None:
                self.process = subprocess.Popen(
                    list(map(str, self.command())),
                    user=self.user,
                    cwd=self.folder,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )
            with suppress(OSError, psycopg.Error):
                return self.connect().close() or True
            return False

        wait_for(up)

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port))

    def kill(self, how=signal.SIGKILL):
        if self.process:
            self.process.send_signal(how)
            self.process.wait()


class Postgres(Server):
    user = "postgres" if os.getuid() == 0 else None

    def __init__(self):
        super().__init__()
        if self.user:
            shutil.chown(self.folder, self.user)
        made = [_INITDB, "-D", self.folder, "-U", "owner", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(made, user=self.user, cwd=self.folder, check=True, capture_output=True)
        self.url = f"postgres://owner@127.0.0.1:{self.port}/postgres"

    def command(self):
        options = ["-h", "127.0.0.1", "-p", self.port, "-k", ""]
        return [Path(_INITDB).with_name("postgres"), "-D", self.folder, *options]

    def connect(self):
        return psycopg.connect(self.url)

    def kill(self):
        """Every backend quits at once with no checkpoint, so the next start is a crash recovery."""
        super().kill(signal.SIGQUIT)


class Redis(Server):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        return ["redis-server", "--bind", "127.0.0.1", "--port", self.port, "--save", ""]


class MailServer(Server):
    def command(self):
        listen = ["-n", "-l", f"127.0.0.1:{self.port}"]
        return [sys.executable, "-m", "aiosmtpd", *listen, "-c", "aiosmtpd.handlers.Mailbox", "box"]
