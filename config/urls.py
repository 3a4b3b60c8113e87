from django.urls import include, path
from django.views.generic import RedirectView

from compliance.admin import urls as compliance_pages
from compliance.admin.site import site
from settlement.admin import urls as settlement_pages

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index"), name="home"),
    path("admin/", include(compliance_pages)),
    path("admin/", include(settlement_pages)),
    path("admin/", site.urls),
]
