from django.apps import AppConfig

from compliance.events.parameters import ParameterChange
from compliance.intake.checks import CHECKS
from settlement.tariff import parameters


class SettlementConfig(AppConfig):
    name = "settlement"

    def ready(self) -> None:
        CHECKS[ParameterChange] = parameters.check_change
