from django.urls import path

from compliance.admin import log, outbox, recording, uploading, users
from compliance.admin.site import site

LISTS = (log,)

urlpatterns = [
    path(route, site.admin_view(view), name=name)
    for route, view, name in (
        ("record/", recording.choose_type, "choose-type"),
        ("record/<slug:type_name>/", recording.new_event, "new-event"),
        ("events/<int:position>/correct/", recording.correct, "correct-event"),
        ("events/<int:position>/retract/", recording.retract, "retract-event"),
        ("users/", users.listing, "users"),
        ("users/invite/", users.invite, "invite"),
        ("users/<int:user_id>/", users.detail, "user"),
        ("mail/", outbox.outbox, "outbox"),
        ("upload/", uploading.upload, "upload"),
        ("upload/<uuid:upload_id>/", uploading.preview, "upload-preview"),
    )
]
