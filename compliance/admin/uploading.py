"""Uploading a file: first a preview, then the recording. The portal shows the same pages."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from compliance import clock
from compliance.access.actors import actor_of
from compliance.admin.site import crumb, page
from compliance.events.catalogue import EVENT_TYPES
from compliance.filing import Effect
from compliance.forms import UploadForm
from compliance.intake.problems import BadInput
from compliance.uploads import Upload


def upload(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    form.offer(actor.recordable)
    if form.is_valid():
        file = form.cleaned_data["file"]
        sent = Upload.objects.create(
            user=actor.user,
            name=file.name,
            type_name=form.cleaned_data["type"],
            file=file,
            sent_at=clock.now(),
        )
        return redirect(f"{request.path}{sent.pk}/")
    return page(request, "log/upload.html", "Upload a file", form=form)


def preview(request: HttpRequest, upload_id: UUID) -> HttpResponse:
    actor = actor_of(request)
    sent = get_object_or_404(Upload, pk=upload_id, user=actor.user)
    above = [crumb("Upload a file", "upload" if actor.is_staff else "portal-upload")]
    stamp = actor.stamp()
    try:
        outcome = sent.record(
            stamp,
            actor.admission(stamp),
            again="again" in request.GET,
            dry_run=request.method != "POST",
        )
    except BadInput as refusal:
        return page(request, "log/upload_errors.html", sent.name, above, errors=refusal.errors)
    if request.method == "POST":
        sent.discard()
        messages.success(request, f"Recorded {sent.name}: {outcome.summary}.")
        return redirect(
            "admin:compliance_storedevent_changelist" if actor.is_staff else "portal-events"
        )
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
