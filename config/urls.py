from django.urls import include, path

from compliance.access import sign_in
from compliance.admin import uploading
from compliance.admin import urls as compliance_pages
from compliance.admin.site import site
from compliance.api import errors
from settlement.admin import urls as settlement_pages
from settlement.cases import views as cases
from settlement.ledger import views as ledger
from settlement.operations import probes
from settlement.portal import calendar_feed

urlpatterns = [
    path("", sign_in.home, name="home"),
    path("sign-in/", sign_in.sign_in, name="sign-in"),
    path("sign-out/", sign_in.sign_out, name="sign-out"),
    path("two-step/", sign_in.two_step, name="two-step"),
    path("password/", sign_in.change_password, name="password"),
    path("password/<uidb64>/<token>/", sign_in.set_password, name="set-password"),
    path("calendar/<int:user_id>/<slug:secret>.ics", calendar_feed.feed, name="calendar"),
    path("notices/<slug:number>/", cases.notice, name="notice"),
    path("notices/<slug:number>/pdf/", cases.notice_as_pdf, name="notice-pdf"),
    path("notices/<slug:number>/evidence/", cases.notice_evidence, name="notice-evidence"),
    path(
        "notices/<slug:number>/findings/<slug:finding>/",
        cases.noticed_finding,
        name="noticed-finding",
    ),
    path("attachments/<slug:case>/<slug:sha256>/", cases.attachment, name="attachment"),
    path("statements/<slug:number>/", ledger.statement, name="statement"),
    path("statements/<slug:number>/<slug:style>/", ledger.statement_file, name="statement-file"),
    path("templates/<slug:name>.<slug:style>", uploading.template, name="template"),
    path("health/", probes.health, name="health"),
    path("ready/", probes.ready, name="ready"),
    path("metrics/", probes.metrics, name="metrics"),
    path("portal/", include("settlement.portal.urls")),
    path("api/v1/", include("config.api_urls")),
    path("admin/", include(compliance_pages)),
    path("admin/", include(settlement_pages)),
    path("admin/", site.urls),
]

handler400 = errors.bad_request
handler404 = errors.not_found
handler500 = errors.server_error
