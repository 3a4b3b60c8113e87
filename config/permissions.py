"""Who may read each route, and who may write to it. Views narrow a participant to its own."""

from compliance.access.actors import ADMINISTRATORS, FEEDS, OFFICERS, PARTICIPANTS, STAFF
from compliance.access.gate import PUBLIC, Permissions

PEOPLE = STAFF | PARTICIPANTS
SENDERS = OFFICERS | PARTICIPANTS | FEEDS


def _admin(*models: str) -> str:
    return " ".join(f"admin:{model}_changelist admin:{model}_change" for model in models)


_TABLE = [
    (
        PUBLIC,
        PUBLIC,
        "sign-in sign-out set-password calendar admin:login admin:logout api:docs api:schema",
    ),
    (PUBLIC, PUBLIC, "health ready"),
    (STAFF, OFFICERS, "metrics"),
    (PEOPLE, PEOPLE, "home two-step password admin:password_change"),
    (PEOPLE, PEOPLE, "notice notice-pdf notice-evidence noticed-finding attachment"),
    (STAFF, OFFICERS, "admin:index admin:jsi18n admin:search"),
    (
        STAFF,
        OFFICERS,
        _admin("compliance_storedevent", "compliance_participant", "compliance_resource"),
    ),
    (STAFF, OFFICERS, _admin("settlement_finding", "settlement_case", "settlement_run")),
    (STAFF, OFFICERS, "deadlines firm-fuel firm-fuel-unit scrs rip call-data parameters outbox"),
    (OFFICERS, OFFICERS, "choose-type new-event correct-event retract-event upload upload-preview"),
    (OFFICERS, OFFICERS, "assess-now determine change-parameter"),
    (ADMINISTRATORS, ADMINISTRATORS, "users invite user"),
    (STAFF, OFFICERS, "accounts account money journal"),
    (PEOPLE, PEOPLE, "statement statement-file template"),
    (PEOPLE, OFFICERS, "api:balances api:statements api:statement api:statement-file"),
    (STAFF, OFFICERS, "obligations auction api:auction"),
    (PEOPLE, OFFICERS, "api:obligations"),
    (PARTICIPANTS, PARTICIPANTS, "portal-obligations portal-account"),
    (PARTICIPANTS, PARTICIPANTS, "portal portal-cases portal-case portal-deadlines"),
    (PARTICIPANTS, PARTICIPANTS, "portal-resources portal-resource portal-events portal-event"),
    (PARTICIPANTS, PARTICIPANTS, "portal-choose-type portal-new-event portal-correct"),
    (PARTICIPANTS, PARTICIPANTS, "portal-upload portal-upload-preview"),
    (PEOPLE, SENDERS, "api:events api:files"),
    (STAFF, OFFICERS, "api:findings api:finding api:runs api:run api:steps"),
    # It records nothing, so an auditor may ask too.
    (STAFF, STAFF, "api:what-if"),
    (PEOPLE, OFFICERS, "api:cases api:case api:attachment"),
    (PEOPLE, OFFICERS, "api:notices api:notice api:notice-pdf api:notice-evidence"),
    (PARTICIPANTS, PARTICIPANTS, "api:responses api:disputes"),
]

PERMISSIONS: Permissions = {
    route: (read, write) for read, write, routes in _TABLE for route in routes.split()
}
