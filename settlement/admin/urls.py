from django.urls import path

from compliance.admin.site import site
from settlement.admin import (
    accounts,
    buyers,
    cases,
    deadlines,
    findings,
    firm_fuel,
    money,
    parameters,
    participants,
    resources,
    rips,
    runs,
)

LISTS = (cases, findings, participants, resources, runs)

urlpatterns = [
    path(route, site.admin_view(view), name=name)
    for route, view, name in (
        ("assess/", runs.assess_now, "assess-now"),
        ("deadlines/", deadlines.deadlines, "deadlines"),
        ("firm-fuel/", firm_fuel.overview, "firm-fuel"),
        ("firm-fuel/determine/", firm_fuel.determine, "determine"),
        ("firm-fuel/<str:year>/<path:resource>/", firm_fuel.unit, "firm-fuel-unit"),
        ("scrs/", rips.overview, "scrs"),
        ("accounts/", accounts.accounts, "accounts"),
        ("accounts/<path:participant>/", accounts.account, "account"),
        ("money/", money.month_of_money, "money"),
        ("journal/", money.journal, "journal"),
        ("obligations/", buyers.lse_obligations, "obligations"),
        ("auction/", buyers.auction, "auction"),
        ("scrs/rip/<path:participant>/", rips.rip, "rip"),
        ("scrs/data/<path:participant>/", rips.call_data, "call-data"),
        ("parameters/", parameters.parameters, "parameters"),
        ("parameters/<slug:name>/", parameters.change, "change-parameter"),
    )
]
