"""Findings, runs and “what if”."""

from datetime import date
from typing import Any

import django_filters
import msgspec
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance import clock
from compliance.access.actors import actor_of
from compliance.api import schema
from compliance.api.events import events_in, valid
from compliance.errors import Conflict
from compliance.events import kinds
from compliance.intake.batch import Batch
from settlement import tasks
from settlement.api.fields import Money
from settlement.assessment import runs, what_if
from settlement.assessment.models import Finding, FindingVersion, Run, Standing


class FindingSerializer(serializers.ModelSerializer[Finding]):
    amount = Money(allow_null=True)

    class Meta:
        model = Finding
        fields = [
            "id",
            "rule",
            "participant",
            "subject",
            "period",
            "status",
            "amount",
            "summary",
            "waiting_for",
            "version",
            "case",
        ]


class VersionSerializer(serializers.ModelSerializer[FindingVersion]):
    amount = Money(allow_null=True)

    class Meta:
        model = FindingVersion
        fields = ["number", "run", "status", "amount", "why", "causes"]


class ExplainedFindingSerializer(FindingSerializer):
    working = serializers.SerializerMethodField()
    versions = VersionSerializer(many=True)

    class Meta:
        model = Finding
        fields = [*FindingSerializer.Meta.fields, "working", "versions"]

    def get_working(self, finding: Finding) -> dict[str, Any]:
        return dict(msgspec.json.decode(finding.latest.working))


class FindingFilter(django_filters.FilterSet):
    period = django_filters.CharFilter(
        lookup_expr="startswith", help_text="A period, or its start."
    )

    class Meta:
        model = Finding
        fields = ["rule", "participant", "subject", "status", "case"]


class Findings(generics.ListAPIView[Finding]):
    """The current findings. Withdrawn ones are listed only when asked for by status."""

    serializer_class = FindingSerializer
    filterset_class = FindingFilter

    def get_queryset(self) -> QuerySet[Finding]:
        withdrawn = self.request.query_params.get("status") == Standing.WITHDRAWN
        return Finding.objects.all() if withdrawn else Finding.objects.current()


class OneFinding(generics.RetrieveAPIView[Finding]):
    """A finding with its working and its versions."""

    serializer_class = ExplainedFindingSerializer
    queryset = Finding.objects.all()


class RunSerializer(serializers.ModelSerializer[Run]):
    class Meta:
        model = Run
        fields = [
            "id",
            "state",
            "today",
            "position",
            "rules_version",
            "rebuild",
            "started_at",
            "finished_at",
            "new",
            "changed",
            "withdrawn",
            "error",
        ]


class AsOf(serializers.Serializer[Any]):
    today = serializers.DateField(
        required=False, help_text="Look only at the days before this one."
    )

    def validate_today(self, day: date) -> date:
        if not kinds.FIRST_YEAR <= day.year <= kinds.LAST_YEAR:
            raise serializers.ValidationError(
                f"Expected a year from {kinds.FIRST_YEAR} to {kinds.LAST_YEAR}."
            )
        return day


class RunRequest(AsOf):
    rebuild = serializers.BooleanField(default=False)


class Runs(generics.ListAPIView[Run]):
    """Assessment runs."""

    serializer_class = RunSerializer
    queryset = Run.objects.all()

    @extend_schema(request=RunRequest, responses={202: RunSerializer})
    def post(self, request: Request) -> Response:
        """Starts a run, which workers take to its end."""
        stamp, given = actor_of(request).stamp(), valid(RunRequest, request.data)
        run = runs.start(stamp, given.get("today", stamp.today), rebuild=given["rebuild"])
        if run is None:
            raise Conflict("A run is already under way.")
        tasks.call_workers(run.pk)
        return Response(RunSerializer(run).data, 202)


class OneRun(generics.RetrieveAPIView[Run]):
    """A run and how far it is."""

    serializer_class = RunSerializer
    queryset = Run.objects.all()


class StandingSerializer(serializers.Serializer[Any]):
    status = serializers.CharField()
    amount = Money(allow_null=True)
    summary = serializers.CharField()


class MoveSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(source="finding.id")
    rule = serializers.CharField(source="finding.rule")
    participant = serializers.CharField(source="finding.participant")
    subject = serializers.CharField(source="finding.subject")
    period = serializers.CharField(source="finding.period")
    before = StandingSerializer(allow_null=True)
    after = StandingSerializer(allow_null=True)
    difference = Money(allow_null=True, help_text="Null where either side waits.")


class WhatIf(APIView):
    @extend_schema(
        parameters=[AsOf],
        request={"application/json": schema.EVENTS},
        responses=MoveSerializer(many=True),
    )
    def post(self, request: Request) -> Response:
        """Assesses extra events without recording them, and returns what would differ."""
        today = valid(AsOf, request.query_params).get("today", clock.today())
        with Batch() as batch:
            batch.add_fields("API", events_in(request))
            return Response(MoveSerializer(what_if.moves(batch, today), many=True).data)
