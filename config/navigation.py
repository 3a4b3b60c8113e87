"""The admin site's sidebar, in the order of an officer's day."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

_SECTIONS = {
    "Review": [
        ("Dashboard", "dashboard", "admin:index"),
        ("Findings", "fact_check", "admin:settlement_finding_changelist"),
        ("Deadlines", "event", "deadlines"),
        ("Firm fuel", "local_fire_department", "firm-fuel"),
        ("Special Case Resources", "factory", "scrs"),
    ],
    "Market": [
        ("Participants", "apartment", "admin:compliance_participant_changelist"),
        ("Resources", "bolt", "admin:compliance_resource_changelist"),
    ],
    "Record": [
        ("Upload a file", "upload_file", "upload"),
        ("Record an event", "edit_note", "choose-type"),
        ("Event log", "history", "admin:compliance_storedevent_changelist"),
        ("Assessment runs", "play_circle", "admin:settlement_run_changelist"),
        ("Parameters", "tune", "parameters"),
    ],
}


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    return [
        {"title": title, "items": [_item(request, *item) for item in items]}
        for title, items in _SECTIONS.items()
    ]


def _item(request: HttpRequest, title: str, icon: str, route: str) -> dict[str, Any]:
    link = reverse(route)
    active = request.path == link or (route != "admin:index" and request.path.startswith(link))
    return {"title": title, "icon": icon, "link": link, "active": active}
