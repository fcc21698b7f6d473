"""Logging isolators as made, and correcting that."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django.db.models import Count, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR, QUALITY, Actor
from qms.core.pages import Fieldset, Link, Values, model_fields, reason_field
from qms.orders.models import Isolator
from qms.production import services
from qms.production.materials import Use
from qms.production.models import Making, Run
from qms.production.pages.bases import WITH_DESIGN, query_link, with_seconds_kept
from qms.production.pages.material_fields import chosen_materials, material_fieldsets
from qms.production.pages.picking import MOST_OFFERED, PickingPage, ScopedPickingPage
from qms.specifications.models import Specification


def to_make(actor: Actor) -> QuerySet[Any]:
    """The specifications that have planned isolators, with their number as `planned`."""
    specifications = Specification.objects.visible_to(actor).filter(isolators__status=Isolator.Status.PLANNED)
    return specifications.annotate(planned=Count("isolators")).select_related("project", "revision").order_by("pk")


def _curing() -> Fieldset:
    return Fieldset(model_fields(Run, "cured_at", "mould"), _("Curing"))


class LogMade(ScopedPickingPage):
    roles = FLOOR
    section = "runs"
    title = _("Log isolators as made")
    lead = _("One run is isolators of one design, made from the same materials.")
    submit_label = _("Log as made")
    success_message = _("The isolators have been logged as made.")
    nothing_to_do = _("No isolator is planned. Quality issues serials on an order.")

    def find_scope(self) -> Specification | None:
        if self.named or "specification" not in self.request.GET:
            return self.named.specification if self.named else None
        if not (pk := self.request.GET["specification"]).isdecimal() or len(pk) > 18:
            raise Http404
        return get_object_or_404(Specification.objects.visible_to(self.actor), pk=pk)

    def get_scopes(self) -> Sequence[tuple[Link, str, int]]:
        return [
            (query_link(str(s), "log-made", specification=s.pk), f"{s.project} · {s.project.name}", s.planned)
            for s in to_make(self.actor)
        ]

    def get_parents(self) -> Sequence[Any]:
        return [self.scope.project, *super().get_parents()] if self.scope else []

    def get_offered(self) -> Sequence[str]:
        planned = self.scope.isolators.filter(
            status=Isolator.Status.PLANNED, pk__gte=self.named.pk if self.named else 0
        )
        return list(planned.order_by("pk").values_list("serial", flat=True)[: MOST_OFFERED + 1])

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*self.picking_fieldsets(), _curing(), *material_fieldsets(self.scope, {})]

    def save(self, values: Values) -> Run:
        details = {"cured_at": values["cured_at"], "mould": values["mould"], **chosen_materials(values)}
        return services.log_made(actor=self.actor, serials=self.picked(values), **details)


class CorrectMaking(PickingPage):
    roles = QUALITY
    section = "runs"
    model = Run
    related = WITH_DESIGN
    title = _("Correct how isolators were made")
    lead = _(
        "The isolators move to a new run, and the earlier record stays in view. "
        "It takes someone other than the person who logged them, and it withdraws their releases."
    )
    submit_label = _("Save the correction")
    success_message = _("The correction has been saved as this run.")

    @cached_property
    def serials(self) -> list[str]:
        makings = Making.objects.standing().filter(run=self.object, isolator__status__in=Isolator.EXISTING)
        return list(makings.order_by("pk").values_list("isolator__serial", flat=True)[: MOST_OFFERED + 1])

    @cached_property
    def used(self) -> dict[str, list[int]]:
        used = defaultdict(list)
        for material in self.object.materials.all():
            used[services.FIELDS[Use(material.use)]].append(material.batch_id or material.heat_id)
        return used

    def get_offered(self) -> Sequence[str]:
        return self.serials

    def get_fieldsets(self) -> Sequence[Fieldset]:
        materials = material_fieldsets(self.object.specification, self.used)
        return [*self.picking_fieldsets(), _curing(), *materials, Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {**super().get_initial(), **self.used, "cured_at": self.object.cured_at, "mould": self.object.mould}

    def save(self, values: Values) -> Run:
        return services.correct_making(
            actor=self.actor,
            serials=self.picked(values),
            reason=values["reason"],
            cured_at=with_seconds_kept(values["cured_at"], self.object.cured_at),
            mould=values["mould"],
            **chosen_materials(values),
        )


urlpatterns = [
    path("runs/new/", LogMade.as_view(), name="log-made"),
    path("runs/<int:pk>/correct/", CorrectMaking.as_view(), name="run-correct"),
]
