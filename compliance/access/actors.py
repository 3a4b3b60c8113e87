"""Whoever is acting, and what their role lets them record."""

from dataclasses import dataclass

from django.contrib.auth.models import AnonymousUser, User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from compliance import clock
from compliance.access.models import Account, Role
from compliance.access.own_events import STAMPED, OwnEvents
from compliance.events.catalogue import FACT_TYPES
from compliance.intake.admission import Admission, OnlyTypes
from compliance.log.append import Stamp

ADMINISTRATORS = frozenset({Role.ADMINISTRATOR})
APPROVERS = ADMINISTRATORS | {Role.APPROVER}
OFFICERS = APPROVERS | {Role.OFFICER}
STAFF = OFFICERS | {Role.AUDITOR}
PARTICIPANTS = frozenset({Role.PARTICIPANT})
FEEDS = frozenset({Role.FEED})


@dataclass(frozen=True)
class Actor:
    user: User
    role: Role
    participant: str = ""
    event_types: tuple[str, ...] = ()

    @classmethod
    def of(cls, user: User | AnonymousUser | None) -> "Actor | None":
        if not isinstance(user, User) or not user.is_active:
            return None
        try:
            account = user.account
        except Account.DoesNotExist:
            return cls(user, Role.ADMINISTRATOR) if user.is_superuser else None
        return cls(user, Role(account.role), account.participant, tuple(account.event_types))

    @property
    def name(self) -> str:
        return self.user.get_username()

    @property
    def is_officer(self) -> bool:
        return self.role in OFFICERS

    @property
    def is_staff(self) -> bool:
        return self.role in STAFF

    @property
    def recordable(self) -> list[str]:
        return list(STAMPED if self.role is Role.PARTICIPANT else FACT_TYPES)

    def withheld(self, type_name: str) -> tuple[str, ...]:
        """The fields that are not this actor's to give."""
        return (STAMPED[type_name], "waived") if self.role is Role.PARTICIPANT else ()

    def stamp(self) -> Stamp:
        return Stamp(self.name, clock.now())

    def admission(self, stamp: Stamp) -> Admission:
        if self.role is Role.PARTICIPANT:
            return OwnEvents(self.participant, stamp)
        return Admission() if self.is_officer else OnlyTypes(self.event_types)


def actor_of(request: HttpRequest) -> Actor:
    """The gate has set it on every route that is not public."""
    actor: Actor | None = getattr(request, "actor", None)
    if actor is None:
        raise PermissionDenied
    return actor


def for_templates(request: HttpRequest) -> dict[str, Actor | None]:
    return {"actor": getattr(request, "actor", None)}
