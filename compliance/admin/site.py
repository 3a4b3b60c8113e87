"""The admin site, and what its pages share."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import unquote
from django.db.models import Model
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import URLPattern, URLResolver, path, reverse
from django.utils.html import format_html
from django.utils.text import slugify
from unfold.admin import ModelAdmin
from unfold.sites import UnfoldAdminSite

from compliance.access import sign_in
from compliance.access.actors import actor_of
from compliance.downloads import table_download
from compliance.log.append import Stamp
from compliance.market import words
from compliance.spreadsheets import rows_of

Crumb = tuple[str, str]


class LedgerSite(UnfoldAdminSite):
    index_title = "Dashboard"
    final_catch_all_view = False

    def has_permission(self, request: HttpRequest) -> bool:
        """The gate has already judged the request by the permission table."""
        return hasattr(request, "actor")

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """The sidebar is the only navigation: Django's apps mean nothing to an officer."""
        return []

    def get_urls(self) -> list[URLPattern | URLResolver]:
        kept = [
            each
            for each in super().get_urls()
            if getattr(each, "name", "index") in ("index", "jsi18n", "search")
        ]
        # Unfold's templates link to these by the admin site's own names.
        return [
            path("login/", sign_in.sign_in, name="login"),
            path("logout/", sign_in.sign_out, name="logout"),
            path("password_change/", sign_in.change_password, name="password_change"),
            *kept,
        ]


site = LedgerSite(name="admin")


def page(
    request: HttpRequest, template: str, title: str, above: Sequence[Crumb] = (), /, **context: Any
) -> HttpResponse:
    """In the frame of the admin site, or for a participant in that of the portal.

    A list passes `export`, which gives its header and all its rows, and so gets CSV and Excel.
    """
    if (export := context.get("export")) and "export" in request.GET:
        return table_download(export(), slugify(title) or "list", request.GET["export"])
    context["export"] = bool(export)
    if not actor_of(request).is_staff:
        return TemplateResponse(
            request,
            template,
            {"title": title, "above": above, "frame": "portal/frame.html", **context},
        )
    request.current_app = site.name
    return TemplateResponse(
        request, template, {**site.each_context(request), "title": title, "above": above, **context}
    )


def crumb(title: str, route: str, *args: Any) -> Crumb:
    return title, reverse(route, args=args)


def stamp(request: HttpRequest) -> Stamp:
    return actor_of(request).stamp()


def badge(text: str, tone: str) -> str:
    return format_html('<span class="badge {}">{}</span>', tone, text)


def figure(text: str) -> str:
    return format_html('<span class="figure">{}</span>', text)


class ReadOnlyAdmin(ModelAdmin):
    """A list with search and filters, and a page of our own for each row.

    Nothing is edited here.
    """

    list_per_page = 50
    list_max_show_all = 0
    list_filter_submit = True
    show_full_result_count = False
    list_after_template = "parts/export.html"
    actions: Any = None
    # The export's columns, as `rows_of` takes them.
    exported: Mapping[str, str] = {}

    def detail(self, request: HttpRequest, row: Any) -> HttpResponse:
        raise NotImplementedError

    @property
    def list_title(self) -> str:
        return words.sentence_case(str(self.opts.verbose_name_plural))

    @property
    def above(self) -> list[Crumb]:
        return [
            crumb(self.list_title, f"admin:{self.opts.app_label}_{self.opts.model_name}_changelist")
        ]

    def get_urls(self) -> list[URLPattern]:
        name = f"{self.opts.app_label}_{self.opts.model_name}"
        guarded = self.admin_site.admin_view
        return [
            path("", guarded(self.changelist_view), name=f"{name}_changelist"),
            path("<path:object_id>/change/", guarded(self._detail), name=f"{name}_change"),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        query = request.GET.copy()
        style = query.pop("export", None)
        request.GET = query  # type: ignore[assignment]
        if style:
            with suppress(IncorrectLookupParameters):
                listed = self.get_changelist_instance(request).get_queryset(request)
                return table_download(
                    rows_of(listed.iterator(2000), self.exported),
                    slugify(self.list_title),
                    style[0],
                )
        return super().changelist_view(request, {"title": self.list_title, **(extra_context or {})})

    def _detail(self, request: HttpRequest, object_id: str) -> HttpResponse:
        row = self.get_object(request, unquote(object_id))
        if row is None:
            raise Http404
        return self.detail(request, row)

    def has_view_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return True

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False
