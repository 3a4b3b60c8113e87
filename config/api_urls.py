from django.urls import path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from compliance.api import events
from settlement.api import buyers, cases, findings, money
from settlement.cases import views
from settlement.ledger.views import statement_file

app_name = "api"
urlpatterns = [
    path(
        "",
        SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api.html"),
        name="docs",
    ),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("events/", events.Events.as_view(), name="events"),
    path("files/", events.Files.as_view(), name="files"),
    path("findings/", findings.Findings.as_view(), name="findings"),
    path("findings/<slug:pk>/", findings.OneFinding.as_view(), name="finding"),
    path("runs/", findings.Runs.as_view(), name="runs"),
    path("runs/<int:pk>/", findings.OneRun.as_view(), name="run"),
    path("what-if/", findings.WhatIf.as_view(), name="what-if"),
    path("obligations/<str:month>/", buyers.Obligations.as_view(), name="obligations"),
    path("auctions/<str:month>/", buyers.Auction.as_view(), name="auction"),
    path("balances/", money.Balances.as_view(), name="balances"),
    path("statements/", money.Statements.as_view(), name="statements"),
    path("statements/<slug:number>/", money.OneStatement.as_view(), name="statement"),
    path(
        "statements/<slug:number>/<slug:style>/",
        cases.Download.as_view(view=statement_file),
        name="statement-file",
    ),
    path("cases/", cases.Cases.as_view(), name="cases"),
    path("cases/<slug:pk>/", cases.OneCase.as_view(), name="case"),
    path("cases/<slug:pk>/steps/", cases.CaseSteps.as_view(), name="steps"),
    path(
        "cases/<slug:pk>/responses/",
        cases.ParticipantsStep.as_view(step="respond"),
        name="responses",
    ),
    path(
        "cases/<slug:pk>/disputes/", cases.ParticipantsStep.as_view(step="dispute"), name="disputes"
    ),
    path(
        "cases/<slug:case>/attachments/<slug:sha256>/",
        cases.Download.as_view(view=views.attachment),
        name="attachment",
    ),
    path("notices/", cases.Notices.as_view(), name="notices"),
    path("notices/<slug:number>/", cases.OneNotice.as_view(), name="notice"),
    path(
        "notices/<slug:number>/pdf/",
        cases.Download.as_view(view=views.notice_as_pdf),
        name="notice-pdf",
    ),
    path(
        "notices/<slug:number>/evidence/",
        cases.Download.as_view(view=views.notice_evidence),
        name="notice-evidence",
    ),
]
