from django.urls import path
from django.views.decorators.cache import never_cache

from compliance.admin import recording, uploading
from settlement.admin import buyers
from settlement.ledger.views import own_account
from settlement.portal import views

urlpatterns = [
    path(route, never_cache(view), name=name)
    for route, view, name in (
        ("", views.home, "portal"),
        ("cases/", views.cases, "portal-cases"),
        ("cases/<slug:case>/", views.case, "portal-case"),
        ("deadlines/", views.deadline_list, "portal-deadlines"),
        ("obligations/", buyers.lse_obligations, "portal-obligations"),
        ("account/", own_account, "portal-account"),
        ("resources/", views.resources, "portal-resources"),
        ("resources/<path:resource>/", views.resource, "portal-resource"),
        ("events/", views.events, "portal-events"),
        ("events/<int:position>/", views.event, "portal-event"),
        ("events/<int:position>/correct/", recording.correct, "portal-correct"),
        ("record/", recording.choose_type, "portal-choose-type"),
        ("record/<slug:type_name>/", recording.new_event, "portal-new-event"),
        ("upload/", uploading.upload, "portal-upload"),
        ("upload/<uuid:upload_id>/", uploading.preview, "portal-upload-preview"),
    )
]
