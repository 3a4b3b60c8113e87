"""Reads and writes many rows at the database's own speed, which is ten times the ORM's."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models

from compliance.events import codec

# A large import has no statistics until it commits, and the planner would scan the whole log.
_BY_INDEX = {
    "enable_seqscan": "off",
    "enable_bitmapscan": "off",
    "jit": "off",
    "max_parallel_workers_per_gather": "0",
}
_SET = "".join(f"SET LOCAL {name} = {value};" for name, value in _BY_INDEX.items())
_RESET = "".join(f";SET LOCAL {name} TO DEFAULT" for name in _BY_INDEX)


def among(column: str, values: Iterable[str], indexed: bool = False) -> tuple[str, str]:
    """A condition like IN, with its one parameter however many the values are.

    `indexed` is for `select_by_index`: it hides the values, so the planner need not weigh each.
    """
    if connection.vendor == "postgresql":
        # No id or key holds this character, and splitting is far quicker than quoting each value.
        listed = list(values)
        text = "\x1e" if listed == [""] else "\x1e".join(listed)
        array = "string_to_array(%s, chr(30))"
        return f"{column} = ANY({f'(SELECT {array})::text[]' if indexed else array})", text
    return f"{column} IN (SELECT value FROM json_each(%s))", codec.to_json(list(map(str, values)))


@models.Field.register_lookup
class Among(models.Lookup[Any]):
    lookup_name = "among"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        column, before = self.process_lhs(compiler, connection)
        condition, values = among(column, self.rhs)
        return condition, (*before, values)


def select(query: str, parameters: Sequence[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return list(cursor.fetchall())


def select_by_index(query: str, parameters: Sequence[Any]) -> list[Any]:
    if connection.vendor != "postgresql":
        return select(query, parameters)
    with connection.cursor() as cursor:
        cursor.execute(_SET + query + _RESET, parameters)
        for _ in _BY_INDEX:
            cursor.nextset()
        return list(cursor.fetchall())


def insert(
    model: type[models.Model],
    columns: Sequence[str],
    rows: Iterable[Sequence[Any]],
    using: str = DEFAULT_DB_ALIAS,
) -> None:
    connection = connections[using]
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", iter(rows))  # type: ignore[arg-type]


def insert_models(model: type[models.Model], instances: Iterable[models.Model]) -> None:
    fields = [
        each for each in model._meta.concrete_fields if not isinstance(each, models.AutoField)
    ]
    database = connections[DEFAULT_DB_ALIAS]
    rows = (
        [f.get_db_prep_save(getattr(each, f.attname), database) for f in fields]
        for each in instances
    )
    insert(model, [str(each.column) for each in fields], rows)
