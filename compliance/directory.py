"""Participants and resources as tables, for lists and search. The log keeps them up to date."""

from collections.abc import Collection, Iterator, Mapping

from django.contrib.admin.utils import quote
from django.db import models
from django.urls import reverse

from compliance import bulk
from compliance.events import parties
from compliance.market.calendar import ALWAYS
from compliance.shelf import Shelf, Source

TYPES = ("participant", "resource")


class Participant(models.Model):
    id = models.CharField("id", max_length=100, primary_key=True)
    name = models.TextField()
    email = models.TextField("e-mail", blank=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return page_of("compliance_participant", self.pk)


class Resource(models.Model):
    """As last registered."""

    id = models.CharField("id", max_length=100, primary_key=True)
    name = models.TextField(blank=True)
    participant = models.CharField(max_length=100, db_index=True)
    kind = models.TextField(choices=list(parties.RESOURCE_KINDS.labels.items()))
    zone = models.TextField("Load Zone", blank=True)
    external = models.BooleanField()

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id

    def get_absolute_url(self) -> str:
        return page_of("compliance_resource", self.pk)

    @property
    def where(self) -> str:
        return "External" if self.external else f"Zone {self.zone}"


class Tenure(models.Model):
    """The months, by `Month.number`, in which a participant holds a resource or bids for it."""

    participant = models.CharField(max_length=100, db_index=True)
    resource = models.CharField(max_length=100, db_index=True)
    first_month = models.SmallIntegerField()
    last_month = models.SmallIntegerField()
    holds = models.BooleanField()


def _tenures(registrations: list[parties.Resource]) -> Iterator[Tenure]:
    ends = [each.span.first - 1 for each in registrations[1:]] + [ALWAYS.last]
    for each, last in zip(registrations, ends, strict=False):
        for participant in {each.participant, each.bidding_entity or each.participant}:
            yield Tenure(
                participant=participant,
                resource=each.resource,
                first_month=each.span.first,
                last_month=last,
                holds=participant == each.participant,
            )


def page_of(model: str, key: str) -> str:
    return reverse(f"admin:{model}_change", args=[quote(key)])


def _pages(ids: Collection[str]) -> list[list[str]]:
    listed = list(ids)
    return [listed[start : start + 2000] for start in range(0, len(listed), 2000)]


def rebuild(log: Source) -> None:
    for model in (Participant, Resource, Tenure):
        model.objects.all().delete()
    shelf = Shelf(log)
    refresh(
        log,
        {
            each.type_name(): {event.subject for event in shelf.every(each)}
            for each in (parties.Participant, parties.Resource)
        },
    )


def refresh(log: Source, changed: Mapping[str, Collection[str]]) -> None:
    for ids in _pages(changed.get("participant", ())):
        shelf = Shelf(log, together=ids)
        Participant.objects.filter(pk__among=ids).delete()
        Participant.objects.bulk_create(
            Participant(id=each.participant, name=each.name, email=each.email or "")
            for name in ids
            for each in shelf.of(parties.Participant, name)
        )
    for ids in _pages(changed.get("resource", ())):
        shelf = Shelf(log, together=ids)
        Tenure.objects.filter(resource__among=ids).delete()
        registered = [shelf.of(parties.Resource, name) for name in ids]
        bulk.insert_models(Tenure, (each for versions in registered for each in _tenures(versions)))
        Resource.objects.filter(pk__among=ids).delete()
        bulk.insert_models(
            Resource,
            (
                Resource(
                    id=each.resource,
                    name=each.name or "",
                    participant=each.participant,
                    kind=each.kind,
                    zone=each.zone or "",
                    external=each.external,
                )
                for versions in registered
                for each in versions[-1:]
            ),
        )
