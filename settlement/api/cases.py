"""Cases, their steps and their notices. A participant sees only what it has been told."""

from typing import Any

import django_filters
import msgspec
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance.access.actors import OFFICERS, Actor, actor_of
from compliance.api.events import valid
from compliance.api.plumbing import ExactParser
from compliance.events import steps
from settlement.api.fields import Money
from settlement.cases import actions, views
from settlement.cases.models import Case, Notice
from settlement.cases.state import STAGES, Stage


class StepSerializer(serializers.Serializer[Any]):
    type = serializers.CharField(source="type_name")
    day = serializers.DateField()
    what = serializers.CharField()
    text = serializers.CharField(required=False, allow_null=True)
    amount = Money(required=False)
    notice = serializers.CharField(source="number", required=False)
    attachments = serializers.SerializerMethodField()

    def get_attachments(self, step: steps.CaseStep) -> list[dict[str, str]]:
        return [{"sha256": sha256, "name": name} for sha256, name in getattr(step, "files", ())]


class CaseSerializer(serializers.ModelSerializer[Case]):
    amount = Money(required=False, help_text="Its final findings now. Not shown to participants.")
    noticed = Money(allow_null=True)
    imposed = Money()
    changed = serializers.BooleanField(required=False)

    class Meta:
        model = Case
        fields = [
            "id",
            "participant",
            "rule",
            "subject",
            "month",
            "stage",
            "noticed",
            "imposed",
            "respond_by",
            "amount",
            "changed",
            "assignee",
        ]

    @property
    def actor(self) -> Actor:
        return actor_of(self.context["request"])

    def to_representation(self, case: Case) -> dict[str, Any]:
        shown = super().to_representation(case)
        if self.actor.is_staff:
            return shown
        internal = ("amount", "changed", "assignee", "version")
        return {name: value for name, value in shown.items() if name not in internal} | {
            "stage": case.outward_stage.value
        }


class CaseFileSerializer(CaseSerializer):
    history = serializers.SerializerMethodField()
    version = serializers.CharField(
        required=False, help_text="Send it back with a step. Not shown to participants."
    )

    class Meta:
        model = Case
        fields = [*CaseSerializer.Meta.fields, "version", "history"]

    def to_representation(self, case: Case) -> dict[str, Any]:
        self.file = views.file_for(self.actor, case.pk)
        shown = super().to_representation(self.file.case)
        return shown | ({"version": self.file.version} if self.actor.is_staff else {})

    @extend_schema_field(StepSerializer(many=True))
    def get_history(self, case: Case) -> Any:
        return StepSerializer(views.history_for(self.actor, self.file), many=True).data


class _OfCases(generics.GenericAPIView[Case]):
    queryset = Case.objects.none()

    def get_queryset(self) -> QuerySet[Case]:
        return views.cases_for(actor_of(self.request))

    def take(self, name: str, given: actions.Given, seen: str = "") -> Response:
        actor, case = actor_of(self.request), self.get_object()
        actions.act(case.pk, name, actor, actor.stamp(), given, seen)
        return Response(CaseFileSerializer(case, context={"request": self.request}).data, 201)


class CaseFilter(django_filters.FilterSet):
    stage = django_filters.ChoiceFilter(choices=list(STAGES.items()), method="by_stage")

    class Meta:
        model = Case
        fields = ["participant", "rule", "subject", "month"]

    def by_stage(self, cases: QuerySet[Case], _: str, stage: str) -> QuerySet[Case]:
        """As the caller is shown it, so that a filter tells a participant nothing more."""
        staff = actor_of(self.request).is_staff
        return cases.filter(
            stage__in=[
                each
                for each in Stage
                if (each if staff else Case(stage=each).outward_stage) == stage
            ]
        )


class Cases(_OfCases, generics.ListAPIView[Case]):
    """Cases. A participant's appear once a notice has been issued."""

    serializer_class = CaseSerializer
    filterset_class = CaseFilter


class OneCase(_OfCases, generics.RetrieveAPIView[Case]):
    """A case with its history: notices, responses and decisions."""

    serializer_class = CaseFileSerializer


class StepRequest(serializers.Serializer[Any]):
    action = serializers.ChoiceField(
        [name for name, each in actions.ACTIONS.items() if each.roles <= OFFICERS]
    )
    version = serializers.CharField(help_text="The case's version, as you last read it.")
    text = serializers.CharField(required=False, max_length=20_000)
    amount = Money(required=False, min_value=0, max_digits=14)
    assignee = serializers.CharField(required=False)


class CaseSteps(_OfCases):
    @extend_schema(request=StepRequest, responses={201: CaseFileSerializer})
    def post(self, request: Request, pk: str) -> Response:
        """An officer's step. It is refused with 409 if the case has changed since `version`."""
        given = valid(StepRequest, request.data)
        name, seen = given.pop("action"), given.pop("version")
        return self.take(name, actions.Given(**given), seen)


class WordsRequest(serializers.Serializer[Any]):
    text = serializers.CharField(max_length=20_000)
    attachments = serializers.ListField(child=serializers.FileField(), required=False)


class ParticipantsStep(_OfCases):
    parser_classes = [ExactParser, parsers.MultiPartParser]
    step = ""

    @extend_schema(request=WordsRequest, responses={201: CaseFileSerializer})
    def post(self, request: Request, pk: str) -> Response:
        """A participant's response to a notice, or its dispute of an amount imposed."""
        return self.take(self.step, actions.Given(**valid(WordsRequest, request.data)))


class NoticeSerializer(serializers.ModelSerializer[Notice]):
    amount = Money()

    class Meta:
        model = Notice
        fields = ["number", "case", "participant", "day", "amount"]


class IssuedNoticeSerializer(NoticeSerializer):
    amends = serializers.CharField(source="issued.amends", allow_null=True)
    respond_by = serializers.DateField(source="issued.respond_by", allow_null=True)
    checkpoint = serializers.CharField(source="issued.checkpoint")
    letter = serializers.SerializerMethodField()
    findings = serializers.SerializerMethodField()

    class Meta:
        model = Notice
        fields = [
            *NoticeSerializer.Meta.fields,
            "amends",
            "respond_by",
            "checkpoint",
            "letter",
            "findings",
        ]

    def get_letter(self, notice: Notice) -> dict[str, Any]:
        return dict(msgspec.json.decode(notice.issued.letter))

    def get_findings(self, notice: Notice) -> list[dict[str, Any]]:
        return list(msgspec.json.decode(notice.issued.findings))


class _OfNotices(generics.GenericAPIView[Notice]):
    queryset = Notice.objects.none()
    lookup_field = "number"

    def get_queryset(self) -> QuerySet[Notice]:
        return views.notices_for(actor_of(self.request))


class Notices(_OfNotices, generics.ListAPIView[Notice]):
    """Notices issued."""

    serializer_class = NoticeSerializer
    filterset_fields = ["case", "participant"]


class OneNotice(_OfNotices, generics.RetrieveAPIView[Notice]):
    """A notice as issued: its letter, and its findings with their working."""

    serializer_class = IssuedNoticeSerializer


class _OwnName(AutoSchema):
    def get_operation_id(self) -> str:
        return super().get_operation_id().replace("_retrieve", "_download")


class Download(APIView):
    """One of the site's downloads, for a caller with a token."""

    schema = _OwnName()
    view: Any = None

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.ANY})
    def get(self, request: Request, **names: str) -> HttpResponse:
        response: HttpResponse = self.view(request, **names)
        return response
