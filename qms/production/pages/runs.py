from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import Filter

from qms.audit.retractions import attach_retractions
from qms.core.actors import READERS
from qms.core.pages import Column, DetailPage, Link, ListPage, badge, link_to
from qms.materials.selectors import MaterialVerdicts
from qms.production.models import Making, Material, Run
from qms.production.pages.bases import WITH_DESIGN, page_of, status_badges
from qms.production.pages.labels import label_links
from qms.production.selectors import labels_of
from qms.projects.pages import project_filter


def material_columns(materials: Sequence[Material], standard: str) -> list[Column]:
    verdicts = MaterialVerdicts(
        {m.batch_id for m in materials if m.batch_id}, {m.heat_id for m in materials if m.heat_id}
    )

    def verdict(m: Any) -> Any:
        return badge(verdicts.of_batch(m.batch_id, standard, m.use) if m.batch_id else verdicts.of_heat(m.heat_id))

    return [Column(_("Use"), "use"), Column(_("Batch or heat"), "source"), Column(_("Verdict"), verdict)]


class Runs(ListPage):
    roles = READERS
    section = "runs"
    model = Run
    related = (*WITH_DESIGN, "recorded_by")
    search_fields = ("mould", "specification__revision__design__code")
    lead = _("Each run is isolators of one design, made from the same materials.")
    empty_text = _("No isolator has been logged as made yet.")
    columns = (
        Column(_("Run")),
        Column(_("Project"), "specification.project"),
        Column(_("Curing ended"), "cured_at"),
        Column(_("Mould"), "mould"),
        Column(_("Isolators"), "count", is_number=True),
        Column(_("Logged by"), "recorded_by"),
    )

    def get_filters(self) -> dict[str, Filter]:
        return {"project": project_filter(self.actor, "specification__project")}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Log isolators as made"), "log-made", is_primary=True), link_to(_("Print labels"), "labels")]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        counts = dict(Making.objects.standing().filter(run__in=rows).values_list("run").annotate(Count("pk")))
        for run in rows:
            run.count = counts.get(run.pk, 0)
        return rows


class RunDetail(DetailPage):
    template_name = "production/run.html"
    roles = READERS
    section = "runs"
    model = Run
    related = (*WITH_DESIGN, "recorded_by")
    title = _("Run")

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().annotate(stands=Exists(Making.objects.standing().filter(run=OuterRef("pk"))))

    def get_actions(self) -> Sequence[Link]:
        correct = [link_to(_("Correct"), "run-correct", self.object.pk)] if self.object.stands else []
        return [*label_links(self.object), *correct]

    def get_context(self) -> dict[str, Any]:
        run = self.object
        project = run.specification.project
        page = page_of(self.request, run.makings.select_related("isolator").order_by("pk"))
        makings = attach_retractions(page)
        labels = labels_of(making.isolator_id for making in makings)
        materials = list(run.materials.select_related("batch", "heat"))

        def state(making: Making) -> Any:
            if making.retraction:
                return badge("superseded", gettext("Moved to another run by a correction"))
            return status_badges(making.isolator)

        def label(making: Making) -> Link | None:
            is_printable = making.isolator_id in labels and making.isolator.has_been_made
            return link_to(_("Label"), "label", making.isolator.serial) if is_printable else None

        return {
            "facts": [
                (_("Project"), project),
                (_("Specification"), run.specification),
                (_("Curing ended"), run.cured_at),
                (_("Mould"), run.mould),
                (_("Logged by"), run.recorded_by),
                (_("Logged"), run.recorded_at),
            ],
            "materials": materials,
            "material_columns": material_columns(materials, project.standard),
            "page": page,
            "makings": makings,
            "making_columns": [
                Column(_("Serial"), "isolator"),
                Column(_("Status"), state),
                *([Column(_("Label"), label)] if self.actor.is_floor else []),
            ],
        }


urlpatterns = [
    path("runs/", Runs.as_view(), name="runs"),
    path("runs/<int:pk>/", RunDetail.as_view(), name="run"),
]
