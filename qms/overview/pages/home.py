from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path

from qms.core.actors import EVERYONE
from qms.core.pages import Page, PageRequest, allow
from qms.orders.models import Isolator


class Home(Page):
    template_name = "core/base.html"
    roles = EVERYONE
    section = "home"


@allow(EVERYONE)
def find(request: PageRequest) -> HttpResponse:
    return redirect(get_object_or_404(Isolator.objects.visible_to(request.actor).with_serial(request.GET.get("q", ""))))


urlpatterns = [path("", Home.as_view(), name="home"), path("find/", find, name="find")]
