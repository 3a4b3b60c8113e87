"""The admin site's sidebar, in the order of an officer's day."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from compliance.access.actors import actor_of
from config.permissions import PERMISSIONS

_SECTIONS = {
    "Review": [
        ("Dashboard", "dashboard", "admin:index"),
        ("Findings", "fact_check", "admin:settlement_finding_changelist"),
        ("Cases", "gavel", "admin:settlement_case_changelist"),
        ("Deadlines", "event", "deadlines"),
        ("Firm fuel", "local_fire_department", "firm-fuel"),
        ("Special Case Resources", "factory", "scrs"),
    ],
    "Money": [
        ("Accounts", "account_balance_wallet", "accounts"),
        ("The month's money", "calendar_month", "money"),
        ("Journal", "menu_book", "journal"),
    ],
    "Market": [
        ("Participants", "apartment", "admin:compliance_participant_changelist"),
        ("Resources", "bolt", "admin:compliance_resource_changelist"),
        ("LSE obligations", "pie_chart", "obligations"),
        ("Spot auction", "show_chart", "auction"),
    ],
    "Record": [
        ("Upload a file", "upload_file", "upload"),
        ("Record an event", "edit_note", "choose-type"),
        ("Event log", "history", "admin:compliance_storedevent_changelist"),
        ("Assessment runs", "play_circle", "admin:settlement_run_changelist"),
    ],
    "Set up": [
        ("Parameters", "tune", "parameters"),
        ("Users", "group", "users"),
        ("E-mail", "mail", "outbox"),
    ],
}


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    role = actor_of(request).role
    return [
        {
            "title": title,
            "items": [_item(request, *item) for item in items if role in PERMISSIONS[item[2]][0]],
        }
        for title, items in _SECTIONS.items()
    ]


def _item(request: HttpRequest, title: str, icon: str, route: str) -> dict[str, Any]:
    link = reverse(route)
    active = request.path == link or (route != "admin:index" and request.path.startswith(link))
    return {"title": title, "icon": icon, "link": link, "active": active}
