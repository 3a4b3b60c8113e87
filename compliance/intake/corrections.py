"""A correction replaces a whole day, so one that covers fewer hours loses the rest."""

from compliance.events import codec
from compliance.events.fields import readings
from compliance.events.kinds import EachHour
from compliance.events.shapes import OnDay
from compliance.filing import Entry
from compliance.intake.problems import Place, Report
from compliance.market import words
from compliance.market.hours import hours_of_day


def warn_of_lost_hours(before: str, entry: Entry, source: str, report: Report) -> None:
    old, new = codec.decode(before), codec.decode(entry.body)
    if not isinstance(new, OnDay):
        return
    for name, field in new.fields().items():
        if isinstance(field.kind, EachHour):
            hours = len(hours_of_day(new.day))
            was, now = (
                sum(value is not None for value in readings(getattr(each, name), hours))
                for each in (old, new)
            )
            if now < was:
                message = (
                    f"this gives {name} for {words.count(now, 'hour')}, and replaces a day that "
                    f"had {was}; the others are now empty"
                )
                report.warn(Place(source, entry.line), message)
