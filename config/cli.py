"""`icap-ledger`: manage.py with our commands first, and plain messages in place of tracebacks."""

import os
import sys
from datetime import date

from compliance.errors import Refusal
from config import home

COMMANDS = {
    "demo": "build a fictional market and serve it",
    "serve": "run the site, a worker and the nightly schedule",
    "calc": "assess files with no database",
    "template": "give a table to fill in",
    "record": "append the events of files to the log",
    "assess": "run an assessment to its end",
    "findings": "list the current findings",
    "explain": "print a finding's working",
    "export": "print the log as JSON Lines",
    "verify": "check that the log is unchanged",
    "checkpoint": "print the log's checkpoint, to keep elsewhere",
    "auction": "clear a month's spot auction",
    "journal": "print the ledger's journal as CSV",
    "recompute": "check a notice's amount from its evidence file",
    "rebuild": "derive findings, cases and the ledger anew from the log",
    "backup": "copy everything to one file",
    "restore": "fill an empty database from a backup, or from SQLite",
    "watch": "tell the officers if the nightly run failed or was missed",
    "grant": "give a PostgreSQL role only the rights that the application needs",
    "createsuperuser": "make the first administrator",
}
_NEED_NO_TABLES = {
    "calc",
    "recompute",
    "template",
    "demo",
    "help",
    "check",
    "migrate",
    "makemigrations",
    "showmigrations",
}
DEMO_TODAY = date(2027, 2, 10)


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["--help"], ["-h"], ["help"]):
        print(_usage())
        return
    if arguments[0] == "demo":
        _enter_demo()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    os.environ.setdefault("ICAP_LEDGER_LOG_FORMAT", "text")
    os.environ.setdefault("ICAP_LEDGER_LOG_LEVEL", "WARNING")
    if arguments[0] in ("demo", "serve", "runserver"):
        behind_proxy = os.environ.get("ICAP_LEDGER_ADDRESS", "").startswith("https:")
        os.environ.setdefault("ICAP_LEDGER_HTTPS", str(behind_proxy))
    try:
        _run(arguments)
    except Refusal as refusal:
        sys.exit(str(refusal))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"{error.filename or 'icap-ledger'}: {error.strerror or error}")


def _usage() -> str:
    commands = "\n".join(f"  {name:<17}{does}" for name, does in COMMANDS.items())
    return (
        f"usage: icap-ledger COMMAND [options]\n\n{commands}\n\n"
        "`icap-ledger COMMAND --help` gives a command's options.\n"
        "Django's own commands work too; `icap-ledger help --commands` lists them."
    )


def _enter_demo() -> None:
    """The demo must never reach a real database, broker or mail server."""
    for name in (
        "DATABASE_URL",
        "REDIS_URL",
        "EMAIL_URL",
        "ICAP_LEDGER_ADDRESS",
        "ICAP_LEDGER_HTTPS",
        "ICAP_LEDGER_REQUIRE_TOTP",
    ):
        os.environ.pop(name, None)
    os.environ["ICAP_LEDGER_HOME"] = str(home.path() / "demo")
    os.environ["ICAP_LEDGER_TODAY"] = DEMO_TODAY.isoformat()


def _run(arguments: list[str]) -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line, get_commands
    from django.db import Error

    from config import database

    try:
        django.setup()
    except (ImproperlyConfigured, ValueError) as error:
        raise Refusal(f"A setting in the environment is wrong: {error}") from None
    command = arguments[0]
    try:
        if command in get_commands() and not {"-h", "--help"} & set(arguments):
            if command not in _NEED_NO_TABLES:
                database.make_ready()
            elif command.endswith(("migrate", "migrations")):
                home.prepare()
        execute_from_command_line(["icap-ledger", *arguments])
    except Error as error:
        raise Refusal(f"The database could not be used: {str(error).strip()}") from None
