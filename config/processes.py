"""The site, a worker and beat, started and stopped together."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from compliance.errors import Refusal

_CELERY = ["celery", "--app", "config.celery", "--quiet"]


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as error:
        raise Refusal(f"Cannot listen on port {port} ({error}). Choose one with --port.") from None


def serve(listener: socket.socket, announce: Callable[[str], None]) -> None:
    """Returns after Ctrl-C or SIGTERM, and refuses to go on if one of the three dies."""
    commands = {
        "site": [
            *("gunicorn", "config.wsgi", "--bind", f"fd://{listener.fileno()}"),
            *(
                "--threads",
                "8",
                "--keep-alive",
                "1",
                "--graceful-timeout",
                "5",
                "--log-level",
                "warning",
            ),
        ],
        "worker": [*_CELERY, "worker", "--concurrency", "2", "--loglevel", "warning"],
        "beat": [*_CELERY, "beat", "--loglevel", "warning"],
    }
    for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(each, signal.default_int_handler)
    children: dict[str, subprocess.Popen[bytes]] = {}
    try:
        for name, command in commands.items():
            children[name] = subprocess.Popen(
                [sys.executable, "-m", *command],
                pass_fds=[listener.fileno()] if name == "site" else [],
                stdout=subprocess.DEVNULL,
                env=os.environ | {"PYTHONWARNINGS": "ignore:::celery.platforms"},
            )
        announce(f"http://127.0.0.1:{listener.getsockname()[1]}/")
        while True:
            for name, child in children.items():
                if child.poll() is not None:
                    raise Refusal(f"The {name} stopped with status {child.returncode}.")
            time.sleep(0.3)
    except KeyboardInterrupt:
        pass
    finally:
        _stop(list(children.values()))


def _stop(children: list[subprocess.Popen[bytes]]) -> None:
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, signal.SIG_IGN)
    for child in children:
        child.terminate()
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.wait(10)
        child.kill()
