from typing import Any

from rest_framework import serializers


class Money(serializers.DecimalField):
    """A string with two decimals, such as "17419.35"."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_digits": None, "decimal_places": 2, **options})


class Megawatts(Money):
    def __init__(self, **options: Any) -> None:
        super().__init__(decimal_places=3, **options)
