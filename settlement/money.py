from decimal import Decimal
from typing import Any, TypeVar

from django.db import models

_Set = TypeVar("_Set", contravariant=True)
_Get = TypeVar("_Get", covariant=True)


class MoneyField(models.BigIntegerField[_Set, _Get]):
    """Dollars, stored as whole cents. SQLite would keep and sum a decimal column as floats."""

    _pyi_private_set_type: Decimal
    _pyi_private_get_type: Decimal

    def from_db_value(self, value: Any, *_: Any) -> Decimal | None:
        return None if value is None else Decimal(value).scaleb(-2)

    def to_python(self, value: Any) -> Decimal | None:
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> int | None:
        return None if value is None else int(Decimal(value).scaleb(2))
