"""People, and a case to take through its steps."""

from datetime import date
from decimal import Decimal

from django.contrib.auth.models import User
from django.test import Client

from compliance.access import users
from compliance.access.actors import Actor
from compliance.access.models import Token
from compliance.log.append import Stamp
from compliance.market.hours import at
from settlement.cases import actions, files
from settlement.cases.models import Case
from tests.support.market import NOW

ROLES = {
    "officer": "officer",
    "approver": "approver",
    "auditor": "auditor",
    "administrator": "administrator",
    "feed": "feed",
}


def actor(name):
    """A name that is no role is a participant's user."""
    user = User.objects.filter(username=name).first()
    if user is None:
        participant = "" if name in ROLES else name.upper()
        user = users.create(
            name, ROLES.get(name, "participant"), f"{name}@example.test", participant, ["bid"]
        )
    return Actor.of(user)


def client_of(name):
    """Signed in, and with a token."""
    user = actor(name).user
    client = Client(headers={"Authorization": f"Bearer {Token.issue(user, 'test', NOW)}"})
    client.force_login(user)
    return client


def take(action, day="2026-08-03", by=None, case=None, **given):
    case = case or Case.objects.get()
    who = actor(by or (case.participant.lower() if action in ("respond", "dispute") else "officer"))
    if "amount" in given:
        given["amount"] = Decimal(given["amount"])
    stamp = Stamp(who.name, at(date.fromisoformat(day), 12))
    return actions.act(
        case.pk,
        action,
        who,
        stamp,
        actions.Given(**{"text": "Because"} | given),
        files.file_of(case.pk).version if who.is_staff else "",
    )


def impose(case=None, day="2026-08-03", **given):
    take("notice", day, case=case)
    take("respond", day, case=case)
    take("impose", day, case=case, **given)
    if (case or Case.objects.get()).pk in Case.objects.filter(stage="proposed").values_list(
        "pk", flat=True
    ):
        take("approve", day, "approver", case)
