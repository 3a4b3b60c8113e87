from django.urls import path

from compliance.admin.site import site
from settlement.admin import findings, participants, resources, runs

LISTS = (findings, participants, resources, runs)

urlpatterns = [
    path(route, site.admin_view(view), name=name)
    for route, view, name in (("assess/", runs.assess_now, "assess-now"),)
]
