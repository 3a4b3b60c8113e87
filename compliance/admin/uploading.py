"""Uploading a file: first a preview, then the recording."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import clock
from compliance.admin.site import crumb, page, signed_in, stamp
from compliance.events.catalogue import EVENT_TYPES
from compliance.filing import Effect
from compliance.forms import UploadForm
from compliance.intake.problems import BadInput
from compliance.uploads import Upload


def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        sent = Upload.objects.create(
            user=signed_in(request),
            name=file.name,
            type_name=form.cleaned_data["type"],
            file=file,
            sent_at=clock.now(),
        )
        return redirect("upload-preview", sent.pk)
    return page(request, "log/upload.html", "Upload a file", form=form)


def preview(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    sent = get_object_or_404(Upload, pk=upload_id, user_id=request.user.pk)
    above = [crumb("Upload a file", "upload")]
    again = "again" in request.GET
    try:
        outcome = sent.record(stamp(request), again=again, dry_run=request.method != "POST")
    except BadInput as refusal:
        return page(request, "log/upload_errors.html", sent.name, above, errors=refusal.errors)
    if request.method == "POST":
        sent.discard()
        messages.success(request, f"Recorded {sent.name}: {outcome.summary}.")
        return redirect("admin:compliance_storedevent_changelist")
    counts = [
        (EVENT_TYPES[name].title, [outcome.counts[name, effect] for effect in Effect])
        for name in sorted({name for name, _ in outcome.counts})
    ]
    samples = [(effect, outcome.total(effect), outcome.samples[effect]) for effect in Effect]
    return page(
        request,
        "log/upload_preview.html",
        sent.name,
        above,
        outcome=outcome,
        counts=counts,
        samples=samples,
    )
