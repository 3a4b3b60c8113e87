"""The database's own refusal to change the log. Migrations install it."""

from typing import Any

from compliance.log.chain import GENESIS

_TABLE = "compliance_storedevent"
_REFUSAL = "The event log is append-only"

_STATEMENTS = {
    "postgresql": [
        f"""CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS
            $$ BEGIN RAISE EXCEPTION '{_REFUSAL}' USING ERRCODE = 'restrict_violation'; END $$""",
        f"""CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {_TABLE}
            FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()""",
    ],
    "sqlite": [
        f"""CREATE TRIGGER no_{name} BEFORE {change} ON {_TABLE} {condition}
            BEGIN SELECT RAISE(ABORT, '{_REFUSAL}'); END"""
        for name, change, condition in [
            ("update", "UPDATE", ""),
            ("delete", "DELETE", ""),
            # INSERT OR REPLACE deletes a row without firing the delete trigger.
            (
                "replace",
                "INSERT",
                f"WHEN EXISTS (SELECT 1 FROM {_TABLE} WHERE position = NEW.position)",
            ),
        ]
    ],
}


def install(apps: Any, editor: Any) -> None:
    apps.get_model("compliance", "Head").objects.using(editor.connection.alias).create(
        position=0, hash=GENESIS
    )
    for statement in _STATEMENTS[editor.connection.vendor]:
        editor.execute(statement)
