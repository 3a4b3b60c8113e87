from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django.db import models

if TYPE_CHECKING:
    # To the code that uses it, it is a field of decimals.
    MoneyField = models.DecimalField
else:

    class MoneyField(models.BigIntegerField):
        """Dollars, stored as whole cents. SQLite would keep and sum decimals as floats."""

        def from_db_value(self, value: Any, *_: Any) -> Decimal | None:
            return None if value is None else Decimal(value).scaleb(-2)

        def to_python(self, value: Any) -> Decimal | None:
            return None if value is None else Decimal(value)

        def get_prep_value(self, value: Any) -> int | None:
            return None if value is None else int(Decimal(value).scaleb(2))
