"""An officer's change to a rate, threshold or deadline."""

from typing import Annotated

from compliance.events.base import Event
from compliance.events.fields import Day, Id, Label, Name, Text
from compliance.market import words


class ParameterChange(Event, tag="parameter_change", kw_only=True):
    """A new value for a parameter, from a day on."""

    title = "Parameter change"
    key_fields = ("parameter", "first_day")

    parameter: Id
    first_day: Annotated[Day, Label("From")]
    value: Name
    reason: Annotated[Text, Label("Reason", "Cite the filing or order.")]

    def describe(self) -> str:
        name = self.parameter.replace("_", " ")
        return f"The parameter “{name}” is {self.value} from {words.day(self.first_day)}"
