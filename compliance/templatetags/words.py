"""Template filters for the one way that money, MW and dates are written."""

from collections.abc import Callable
from datetime import date
from typing import Any

import msgspec
from django import template
from django.template.loader import render_to_string

from compliance.market import glossary, words

register = template.Library()


def _or_dash(write: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: "—" if value is None or value == "" else write(value)


for _name in ("money", "mw", "kw", "number", "price", "day", "moment", "period"):
    register.filter(_name, _or_dash(getattr(words, _name)))
register.filter("count", words.count)
register.filter("plain", lambda struct: msgspec.to_builtins(struct))


@register.filter
def days_left(due: date, today: date) -> str:
    days = (due - today).days
    return f"{words.count(abs(days), 'day')} {'left' if days > 0 else 'late'}" if days else "today"


@register.filter(is_safe=True)
def with_terms(page: str) -> str:
    """Adds the meaning of each tariff term that the page uses."""
    return page + render_to_string("parts/terms.html", {"terms": glossary.used_in(page)})


@register.filter
def lower_first(text: str) -> str:
    return text[:1].lower() + text[1:]
