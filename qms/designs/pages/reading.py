from collections.abc import Sequence
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from calcs.design import to_toml
from calcs.design.schema import SECTIONS
from calcs.numbers import show
from qms.audit.retractions import attach_retractions
from qms.core.actors import STAFF
from qms.core.pages import Column, DetailPage, Link, ListPage, Page, link_to
from qms.core.pages.display import recorded
from qms.designs.models import Design, Revision
from qms.designs.pages.sections import PRODUCT_SECTIONS, section_facts


def _plan(revision: Revision) -> str:
    geometry = revision.definition["geometry"]
    if "diameter_mm" in geometry:
        return f"⌀ {show(geometry['diameter_mm'])}"
    return f"{show(geometry['length_mm'])} × {show(geometry['width_mm'])}"


REVISION_COLUMNS = (
    Column(_("Kind"), "kind"),
    Column(_("Plan (mm)"), _plan, is_number=True),
    Column(_("Height (mm)"), lambda revision: revision.definition["geometry"]["height_mm"], is_number=True),
    Column(_("Inner rubber"), "compound"),
)


class Designs(ListPage):
    """Each design by its newest revision."""

    roles = STAFF
    section = "designs"
    model = Revision
    related = ("design", "compound")
    ordering = ("design__code",)
    search_fields = ("design__code", "compound__code")
    empty_text = _("There are no designs yet.")
    columns = (Column(_("Code"), "design"), *REVISION_COLUMNS, Column(_("Newest revision")))

    def get_queryset(self) -> QuerySet:
        newest = Revision.objects.filter(design=OuterRef("design")).order_by("-number").values("number")[:1]
        return super().get_queryset().filter(number=Subquery(newest))

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New design"), "design-new", is_primary=True)]


class DesignDetail(DetailPage):
    template_name = "designs/design.html"
    roles = STAFF
    section = "designs"
    model = Design
    title = _("Design")

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New revision"), "revision-new", self.object.pk, is_primary=True)]

    def get_context(self) -> dict[str, Any]:
        revisions = list(self.object.revisions.select_related("compound", "recorded_by").order_by("-number"))
        history = (Column(_("What changed"), "note"), Column(_("Recorded"), recorded))
        return {
            "revisions": attach_retractions(revisions),
            "columns": (Column(_("Revision")), *REVISION_COLUMNS, *history),
            "sections": section_facts(revisions[0].definition, PRODUCT_SECTIONS),
        }


class RevisionDetail(DetailPage):
    template_name = "designs/revision.html"
    roles = STAFF
    section = "designs"
    model = Revision
    title = _("Design revision")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.design]

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Download the design file"), "revision-file", self.object.pk)]

    def get_context(self) -> dict[str, Any]:
        specifications = self.object.specifications.select_related("project").order_by("project__code")
        return {
            "sections": section_facts(self.object.definition, PRODUCT_SECTIONS),
            "uses": [Link(s.project.code, s.get_absolute_url()) for s in specifications],
        }


class RevisionFile(Page):
    roles = STAFF
    model = Revision

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return design_file(self.object.definition, str(self.object))


def design_file(definition: dict[str, Any], name: str) -> HttpResponse:
    """In the schema's order, whichever order the database keeps."""
    ordered: dict[str, Any] = {}
    for section, keys in SECTIONS.items():
        given = definition.get(section, {}) if section else definition
        values = {key.name: given.get(key.name) for key in keys}
        ordered |= {section: values} if section else values
    disposition = content_disposition_header(True, f"{name.replace(' ', '-')}.toml")
    return HttpResponse(to_toml(ordered), "application/toml", headers={"Content-Disposition": disposition})
