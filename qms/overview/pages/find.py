"""The box on every page that takes a scanned label or a serial, and leads to the isolator's next task."""

import re
import unicodedata
from difflib import get_close_matches
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.html import escape
from django.utils.safestring import mark_safe
from django.utils.translation import gettext_lazy as _

from qms.core.access import may_open
from qms.core.actors import EVERYONE, FLOOR, Role
from qms.core.pages import Page
from qms.core.pages.display import show
from qms.orders.models import MAX_SERIAL_LENGTH, Isolator
from qms.overview.pages.isolator import IsolatorDetail
from qms.overview.pages.isolators import COLUMNS
from qms.production.pages.bases import WITH_DESIGN, status_badges

QR_ADDRESS = re.compile(r"/v/([A-Za-z0-9_-]+)/?\Z")  # whatever the host, which may have changed since the label
MAX_TYPED_LENGTH = 300
MOST_MATCHES = 20
MOST_COMPARED = 1_000
LEAST_LIKENESS = 0.7


class Find(Page):
    template_name = "overview/find.html"
    roles = EVERYONE
    section = "isolators"
    model = Isolator
    related = WITH_DESIGN
    title = _("Find an isolator")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        typed = unicodedata.normalize("NFKC", request.GET.get("q", "")[:MAX_TYPED_LENGTH])
        typed = "".join(filter(str.isprintable, typed)).strip()
        isolators: Any = self.get_queryset()
        address = QR_ADDRESS.search(typed)
        found = isolators.filter(public_token=address[1]) if address else isolators.with_serial(typed)
        if isolator := found.first():
            return redirect(self._next_task(isolator) or isolator)
        matches = self._near(typed.upper()) if 0 < len(typed) <= MAX_SERIAL_LENGTH else []
        return self.render_to_response(self.get_context_data(typed=typed, matches=matches, columns=COLUMNS))

    def _next_task(self, isolator: Isolator) -> str | None:
        """The first thing that the isolator's page offers this role. Its way back is a message on that page."""
        if isolator.status == Isolator.Status.SCRAPPED or self.actor.role not in (*FLOOR, Role.LABORATORY):
            return None
        page = IsolatorDetail()
        page.setup(self.request, serial=isolator.serial)
        task = next(
            (link.url for link in page.get_actions() if link.is_primary and may_open(self.actor, link.url)), None
        )
        if task:
            named = {"isolator": show(isolator, self.actor), "status": status_badges(isolator)}
            messages.info(
                self.request, mark_safe(escape(_("This is the next task for %(isolator)s. Status: %(status)s")) % named)
            )
        return task

    def _near(self, key: str) -> list[Isolator]:
        """Serials that hold what was typed, or else ones like it that start or end as it does."""
        isolators = self.get_queryset().order_by("-pk")
        if holding := list(isolators.filter(serial_key__contains=key)[:MOST_MATCHES]):
            return holding
        keys = isolators.values_list("serial_key", flat=True)
        sharing = (keys.filter(serial_key__startswith=key[: len(key) // 2]), keys.filter(serial_key__endswith=key[-3:]))
        compared = {each for some in sharing for each in some[:MOST_COMPARED]}
        near = get_close_matches(key, compared, MOST_MATCHES, LEAST_LIKENESS)
        return sorted(isolators.filter(serial_key__in=near), key=lambda isolator: near.index(isolator.serial_key))


urlpatterns = [path("find/", Find.as_view(), name="find")]
