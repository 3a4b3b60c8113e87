"""Recording events, and reading the log."""

from typing import Any

from django.http import HttpRequest
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from compliance.access import own_events
from compliance.access.actors import actor_of
from compliance.api import errors, idempotency, schema
from compliance.events.catalogue import EVENT_TYPES, FACT_TYPES
from compliance.filing import Effect
from compliance.intake.batch import Batch
from compliance.log.models import Head, StoredEvent
from compliance.log.recording import Outcome, record, record_fields

RECORDED = {
    "type": "object",
    "properties": {
        **{effect.value: {"type": "integer"} for effect in Effect},
        "already_recorded": {"type": "array", "items": {"type": "string"}},
        "warnings": schema.PROBLEMS,
    },
}
_PAGE = {
    "type": "object",
    "properties": {
        "next": {"type": ["string", "null"]},
        "after": {"type": "integer", "description": "Ask after this position next time."},
        "results": {
            "type": "array",
            "items": {
                "type": "object",
                "description": "An event's fields, and its envelope under `log`.",
            },
        },
    },
}


class LogQuery(serializers.Serializer[Any]):
    after = serializers.IntegerField(
        min_value=0,
        max_value=2**62,
        default=0,
        help_text="A position: only later events are returned.",
    )
    limit = serializers.IntegerField(min_value=1, max_value=1000, default=100)
    type = serializers.ChoiceField(
        [name for name in EVENT_TYPES if name != "retraction"], required=False
    )
    subject = serializers.CharField(
        required=False, help_text="The id that the event is about, such as a resource."
    )


class RecordQuery(serializers.Serializer[Any]):
    dry_run = serializers.BooleanField(default=False)


class FileRequest(RecordQuery):
    file = serializers.FileField()
    type = serializers.ChoiceField(list(FACT_TYPES), required=False)
    again = serializers.BooleanField(default=False)


def valid(serializer: type[serializers.Serializer[Any]], data: Any) -> dict[str, Any]:
    checked = serializer(data=data)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)


def events_in(request: Request) -> list[dict[str, Any]]:
    events = request.data if isinstance(request.data, list) else [request.data]
    if not all(isinstance(each, dict) for each in events):
        raise serializers.ValidationError(
            "Send one event, or a list of events, each a JSON object."
        )
    return events


def _recorded(outcome: Outcome) -> dict[str, Any]:
    counts = {effect.value: outcome.total(effect) for effect in Effect}
    return counts | {
        "already_recorded": outcome.repeats,
        "warnings": errors.listed(outcome.warnings),
    }


def _shown(row: StoredEvent, request: HttpRequest) -> dict[str, Any]:
    fields = row.exported()
    if not actor_of(request).is_staff:
        fields["log"] = {
            name: fields["log"][name] for name in ("position", "recorded_at", "effect")
        }
    return fields


class Events(APIView):
    @extend_schema(operation_id="events_list", parameters=[LogQuery], responses={200: _PAGE})
    def get(self, request: Request) -> Response:
        """The log in order, from a position. A participant reads only its own events."""
        actor, query = actor_of(request), valid(LogQuery, request.query_params)
        head = Head.checkpoint().position
        rows = (
            StoredEvent.objects.all()
            if actor.is_staff
            else own_events.visible_to(actor.participant)
        )
        rows = rows.filter(position__gt=query["after"], position__lte=head)
        if "type" in query or "subject" in query:
            rows = rows.filter(type__in=[query["type"]] if "type" in query else EVENT_TYPES)
        if "subject" in query:
            rows = rows.filter(subject=query["subject"])
        found = list(rows.order_by("position")[: query["limit"] + 1])
        shown = found[: query["limit"]]
        after = shown[-1].position if shown else query["after"]
        more = (
            replace_query_param(request.build_absolute_uri(), "after", after)
            if len(found) > len(shown)
            else None
        )
        return Response(
            {"next": more, "after": after, "results": [_shown(row, request) for row in shown]}
        )

    @extend_schema(
        operation_id="events_record",
        parameters=[
            RecordQuery,
            OpenApiParameter("Idempotency-Key", str, "header", description="Makes a retry safe."),
        ],
        request={"application/json": schema.EVENTS},
        responses={200: RECORDED},
    )
    def post(self, request: Request) -> Response:
        """Records one event or a list: all of them or, if any is bad, none."""
        actor, events = actor_of(request), events_in(request)
        stamp, dry_run = actor.stamp(), valid(RecordQuery, request.query_params)["dry_run"]

        def do() -> dict[str, Any]:
            return _recorded(
                record_fields(
                    "API", events, stamp, admission=actor.admission(stamp), dry_run=dry_run
                )
            )

        key = "" if dry_run else request.headers.get("Idempotency-Key", "")
        return Response(idempotency.once(actor.user, key, events, stamp, do))


class Files(APIView):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(operation_id="files_record", request=FileRequest, responses={200: RECORDED})
    def post(self, request: Request) -> Response:
        """Records a file, as `icap-ledger record` does. Sending it again changes nothing."""
        actor, given = actor_of(request), valid(FileRequest, request.data)
        stamp = actor.stamp()
        with Batch(actor.admission(stamp)) as batch:
            batch.add_file(given["file"].file, given["file"].name, given.get("type"))
            return Response(
                _recorded(record(batch, stamp, again=given["again"], dry_run=given["dry_run"]))
            )
