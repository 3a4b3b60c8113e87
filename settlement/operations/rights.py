"""The least that the application's PostgreSQL role needs. Only a table's owner can alter it."""

from django.db import connection, transaction

from compliance import bulk
from compliance.errors import Refusal
from compliance.log.models import Head, StoredEvent
from settlement.cases.models import Attachment

_ONLY = {
    StoredEvent._meta.db_table: "SELECT, INSERT",
    Attachment._meta.db_table: "SELECT, INSERT",
    Head._meta.db_table: "SELECT, UPDATE",
    "django_migrations": "SELECT",
}
_POWERS = """
    SELECT rolsuper OR rolcreaterole OR pg_has_role(r.oid, c.relowner, 'MEMBER')
        OR pg_has_role(r.oid, n.nspowner, 'MEMBER'), n.nspname
    FROM pg_roles r, pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE r.rolname = %s AND c.oid = %s::regclass
"""


def grant(role: str) -> None:
    if connection.vendor != "postgresql":
        raise Refusal("Only PostgreSQL has roles.")
    found = bulk.select(_POWERS, [role, StoredEvent._meta.db_table])
    if not found or '"' in role:
        raise Refusal(f"There is no role named {role}. Create it first, with LOGIN and a password.")
    [(powerful, schema)] = found
    if powerful:
        raise Refusal(
            f"{role} could undo any limit: it is a superuser, makes roles or owns the log."
        )
    role, schema = map(connection.ops.quote_name, (role, schema))
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"GRANT USAGE ON SCHEMA {schema} TO {role}")
        cursor.execute(f"GRANT USAGE ON ALL SEQUENCES IN SCHEMA {schema} TO {role}")
        for table in [*connection.introspection.django_table_names(), "django_migrations"]:
            rights = _ONLY.get(table, "SELECT, INSERT, UPDATE, DELETE")
            cursor.execute(f"REVOKE ALL ON {table} FROM {role}")
            cursor.execute(f"GRANT {rights} ON {table} TO {role}")
