"""The page behind a label's QR code. It needs no sign-in, so its address is all that protects it."""

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _

from qms.core.actors import STAFF
from qms.core.pages import PUBLIC, PageRequest, allow
from qms.releases.selectors import public_record


@allow(PUBLIC)
def public_isolator(request: PageRequest, token: str) -> HttpResponse:
    record = public_record(token)
    if record is None:
        raise Http404
    if request.actor.role in STAFF and "public" not in request.GET:  # a label scanned with a phone, on the floor
        return redirect(reverse("find", query={"q": request.path}))
    facts = [(_("Type"), record.kind), (_("Size"), record.size_code)]
    response = render(request, "releases/public.html", {"record": record, "facts": facts})
    response["X-Robots-Tag"] = "noindex"
    return response


urlpatterns = [path("v/<str:token>", public_isolator, name="public-isolator")]
