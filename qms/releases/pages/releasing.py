"""Releasing and shipping: the two forms that go through the gate."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import QUALITY
from qms.core.pages import Fieldset, Link, Values, model_fields
from qms.core.pages.forms import Form
from qms.orders.models import Isolator
from qms.production.pages.bases import counts_by_project, query_link
from qms.production.pages.picking import MOST_OFFERED, ScopedPickingPage
from qms.projects.models import Project
from qms.releases import due, services
from qms.releases.gate import rulings_of
from qms.releases.models import Release, Shipment

MOST_BLOCKED = 25


class GatePage(ScopedPickingPage):
    template_name = "releases/gate.html"
    roles = QUALITY

    def waiting(self, isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
        raise NotImplementedError

    def find_scope(self) -> Project | None:
        if self.named or "project" not in self.request.GET:
            return self.named.specification.project if self.named else None
        if not (code := self.request.GET["project"]).isprintable():
            raise Http404
        return get_object_or_404(Project.objects.visible_to(self.actor), code=code)

    def get_scopes(self) -> Sequence[tuple[Link, str, int]]:
        page = self.request.resolver_match.view_name if self.request.resolver_match else ""
        counts = counts_by_project(self.waiting(Isolator.objects.visible_to(self.actor)))
        return [(query_link(code, page, project=code), name, count) for code, name, count in counts]

    @property
    def isolators(self) -> QuerySet[Isolator]:
        return Isolator.objects.visible_to(self.actor).filter(specification__project=self.scope)

    def show(self, form: Form, **context: Any) -> HttpResponse:
        if isinstance(refusal := context.get("refusal"), services.Blocked):
            blocked = list(refusal.blockers.items())
            context |= {"blocked": blocked[:MOST_BLOCKED], "more_blocked": len(blocked[MOST_BLOCKED:])}
        return super().show(form, **context)


class ReleaseIsolators(GatePage):
    section = "isolators"
    title = _("Release isolators")
    lead = _("Those that pass the release gate are offered. Each gets its certificate of conformity, in your name.")
    submit_label = _("Release")
    nothing_to_do = _("No isolator waits for release.")

    def waiting(self, isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
        return due.unreleased(isolators)

    @cached_property
    def considered(self) -> QuerySet[Isolator]:
        return self.isolators.filter(pk=self.named.pk) if self.named else self.isolators

    @cached_property
    def ready(self) -> due.Releasable:
        return due.releasable(self.considered, most=MOST_OFFERED)

    def get_offered(self) -> Sequence[str]:
        return [isolator.serial for isolator in self.ready.isolators]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return self.picking_fieldsets()

    def get_context(self) -> dict[str, Any]:
        if not self.scope:
            return {}
        others = due.unreleased(self.considered).exclude(pk__in=[isolator.pk for isolator in self.ready.isolators])
        shown = list(others.order_by("pk")[:MOST_BLOCKED])
        rulings = rulings_of(shown)
        return {
            "is_cut_short": not self.ready.is_complete,
            "not_ready": [(each.serial, rulings[each.pk].blockers) for each in shown if rulings[each.pk].blockers],
            "more_not_ready": others.count() - len(shown),
        }

    def save(self, values: Values) -> list[Release]:
        return services.release_isolators(actor=self.actor, serials=self.picked(values))

    def get_success_url(self, result: list[Release]) -> str:
        if len(result) == 1:
            return result[0].get_absolute_url()
        return query_link("", "isolators", project=result[0].isolator.specification.project.code, status="released").url

    def get_success_message(self, result: list[Release]) -> str:
        message = ngettext(
            "%(count)d isolator has been released.", "%(count)d isolators have been released.", len(result)
        )
        return message % {"count": len(result)}


class ShipIsolators(GatePage):
    section = "shipments"
    title = submit_label = _("Record a shipment")
    lead = _("Each isolator goes through the release gate once more, and needs its label and its certificate.")
    success_message = _("The shipment has been recorded.")
    nothing_to_do = _("No isolator is released and waiting to ship.")

    def waiting(self, isolators: QuerySet[Isolator]) -> QuerySet[Isolator]:
        return isolators.filter(status=Isolator.Status.RELEASED)

    def get_offered(self) -> Sequence[str]:
        released = self.waiting(self.isolators).order_by("pk").values_list("serial", flat=True)
        offered = list(released[: MOST_OFFERED + 1])
        is_left_out = self.named and self.named.serial not in offered[:MOST_OFFERED]
        return [self.named.serial, *offered] if self.named and is_left_out else offered

    def get_fieldsets(self) -> Sequence[Fieldset]:
        details = model_fields(Shipment, "number", "shipped_on", "destination", "external_id")
        return [Fieldset(details, gettext("Shipment")), *self.picking_fieldsets()]

    def get_initial(self) -> Mapping[str, Any]:
        return {**super().get_initial(), "shipped_on": timezone.localdate()}

    def save(self, values: Values) -> Shipment:
        details = {name: values[name] for name in ("number", "shipped_on", "destination", "external_id")}
        return services.ship_isolators(actor=self.actor, serials=self.picked(values), **details)


urlpatterns = [
    path("release/", ReleaseIsolators.as_view(), name="release"),
    path("shipments/new/", ShipIsolators.as_view(), name="ship"),
]
