"""The OpenAPI schema's events and errors, from the events' own definitions."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension

from compliance.events import kinds
from compliance.events.base import Event
from compliance.events.catalogue import EVENT_TYPES, STEP_TYPES

EVENT = {"$ref": "#/components/schemas/Event"}
EVENTS = {"oneOf": [EVENT, {"type": "array", "items": EVENT}]}
PROBLEMS = {
    "type": "array",
    "items": {
        "type": "object",
        "properties": {
            "line": {"type": ["integer", "null"]},
            "field": {"type": "string"},
            "message": {"type": "string"},
        },
    },
}
_ERROR = {
    "type": "object",
    "required": ["error"],
    "properties": {
        "error": {
            "type": "object",
            "required": ["code", "message", "details"],
            "properties": {
                "code": {"type": "string"},
                "message": {"type": "string"},
                "details": PROBLEMS,
            },
        }
    },
}


class _Bearer(OpenApiAuthenticationExtension):
    target_class = "compliance.api.plumbing.GateAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def _of_kind(kind: kinds.Kind) -> dict[str, Any]:
    match kind:
        case kinds.Choice():
            return {"type": "string", "enum": list(kind.labels)}
        case kinds.Flag():
            return {"type": "boolean"}
        case kinds.Quantity():
            return {
                "type": ["number" if kind.places else "integer", "string"],
                "minimum": kind.least,
                "maximum": kind.most,
            }
        case kinds.Several():
            return {"type": "array", "minItems": 1, "items": _of_kind(kind.item)}
        case kinds.EachHour():
            each = _of_kind(kind.item)
            return {
                "oneOf": [
                    each,
                    {
                        "type": "array",
                        "minItems": 23,
                        "maxItems": 25,
                        "items": {"oneOf": [each, {"type": "null"}]},
                    },
                ]
            }
        case kinds.Day():
            return {"type": "string", "format": "date"}
    return {"type": "string"}


def _of_event(event_type: type[Event]) -> dict[str, Any]:
    fields = event_type.fields().values()
    properties = {
        f.name: _of_kind(f.kind)
        | {"description": f"{f.label}: {f.kind.expected}. {f.help}".strip()}
        for f in fields
    }
    return {
        "type": "object",
        "description": event_type.__doc__,
        "required": ["type", *(f.name for f in fields if f.required)],
        "properties": {"type": {"const": event_type.type_name()}, **properties},
        "additionalProperties": False,
    }


def add_events_and_errors(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    events = {
        f"event.{name}": _of_event(each)
        for name, each in EVENT_TYPES.items()
        if name not in STEP_TYPES
    }
    any_event = {"oneOf": [{"$ref": f"#/components/schemas/{name}"} for name in events]}
    result["components"]["schemas"] |= events | {"Event": any_event, "Error": _ERROR}
    error = {
        "description": "Refused",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}},
    }
    for path in result["paths"].values():
        for operation in path.values():
            operation["responses"]["4XX"] = error
    return result
