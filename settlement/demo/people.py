"""The demo's users, named for their roles."""

import secrets

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User

from compliance.access import users
from compliance.access.actors import Actor
from compliance.access.models import Role
from settlement.demo.market import COMPANIES

STAFF = (Role.OFFICER, Role.APPROVER, Role.AUDITOR, Role.ADMINISTRATOR)
# The users whose passwords are printed, with what each shows.
SHOWN = {
    "officer": "reviews findings and takes cases",
    "approver": "also approves large amounts",
    "auditor": "only reads",
    "administrator": "also manages users",
    "alder": "a generator's portal",
    "rowan": "a demand-response provider's portal",
    "larch": "a Load Serving Entity's portal",
}


def create() -> None:
    for role in STAFF:
        users.create(role.value, role, f"{role.value}@iso.example")
    for key in COMPANIES:
        users.create(key.lower(), Role.PARTICIPANT, participant=key)


def actor(name: str) -> Actor:
    found = Actor.of(User.objects.get(username=name))
    if found is None:
        raise LookupError(name)
    return found


def set_passwords() -> dict[str, str]:
    passwords = {name: secrets.token_hex(6) for name in SHOWN}
    for name, password in passwords.items():
        User.objects.filter(username=name).update(password=make_password(password))
    return passwords
