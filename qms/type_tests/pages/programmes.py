"""Programmes, with their pieces and reports."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.urls import path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.checks import Verdict
from calcs.design.schema import SECTIONS
from calcs.type_tests import PIECE_CLASSES, describe_item
from calcs.type_tests.pieces import EARLIER_USES, WITH_GEOMETRY
from qms.audit.retractions import attach_retractions
from qms.core.actors import FLOOR, QUALITY, READERS
from qms.core.languages import cited
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    ListPage,
    Values,
    badge,
    key_facts,
    key_fields,
    link_to,
    reason_field,
    shown_when,
)
from qms.files.pages import FilePage
from qms.projects.pages import project_filter
from qms.specifications.models import Specification
from qms.specifications.selectors import readiness_of
from qms.type_tests.models import Piece, Programme, Report
from qms.type_tests.pages.display import SECTION, allowed_pieces, status_badge
from qms.type_tests.selectors import ItemState, item_states
from qms.type_tests.services import programmes, reports
from qms.type_tests.wording import HIGHEST_TEMPERATURE, TERM_KEYS

WITH_DESIGN = ("specification__project", "specification__revision")


class Programmes(ListPage):
    roles = READERS
    section = SECTION
    model = Programme
    related = WITH_DESIGN
    search_fields = ("specification__revision__design__code", "specification__project__code")
    empty_text = _("No programme has been started. An outside laboratory's report is attached to its specification.")
    columns = (
        Column(_("Type-test programme")),
        Column(_("Project"), "specification.project"),
        Column(_("Standard"), "specification.project.standard"),
        Column(_("Started"), "recorded_at"),
    )

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("New programme"), "type-programme-new", is_primary=True)]

    def get_filters(self) -> dict[str, Any]:
        return {"project": project_filter(self.actor, "specification__project")}


class SpecificationField(forms.ModelChoiceField):
    def label_from_instance(self, specification: Any) -> str:
        return f"{specification} ({specification.project})"


class NewProgramme(FormPage):
    roles = QUALITY
    section = SECTION
    title = _("New type-test programme")
    lead = _("It tests the specification's design revision, and is judged by its loads and its project's terms.")
    submit_label = _("Start the programme")
    success_message = _("The programme has been started.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        free = Specification.objects.visible_to(self.actor).filter(type_test_programme=None)
        choice = SpecificationField(
            free.select_related("project", "revision").order_by("-pk"), label=_("Specification")
        )
        return [Fieldset({"specification": choice, **key_fields([HIGHEST_TEMPERATURE])})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"specification": self.request.GET.get("specification")}

    def save(self, values: Values) -> Programme:
        return programmes.start_programme(actor=self.actor, **values)


class ProgrammeForm(FormPage):
    roles = QUALITY
    section = SECTION
    model: Any = Programme


class ChangeProgramme(ProgrammeForm):
    title = _("Change the programme")
    lead = _("Its records are then judged again, and its reports are withdrawn.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset({**key_fields([HIGHEST_TEMPERATURE]), "reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return self.object.basis.terms

    def save(self, values: Values) -> Programme:
        return programmes.change_programme(actor=self.actor, programme=self.object, **values)


class ProgrammeDetail(DetailPage):
    template_name = "type_tests/programme.html"
    roles = READERS
    section = SECTION
    model = Programme
    related = WITH_DESIGN
    title = _("Type-test programme")

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Add a piece"), "type-piece-new", self.object.pk)]

    def get_context(self) -> dict[str, Any]:
        programme, basis, states = self.object, self.object.basis, item_states(self.object)
        readiness = readiness_of([programme.specification_id])[programme.specification_id]
        self.required = {item.id for item in readiness.required_items}
        revision = programme.specification.revision
        groups = {
            "isolator": (gettext("The isolator"), None),
            "inner": (gettext("Inner rubber"), revision.compound),
            "cover": (gettext("Cover rubber"), revision.cover_compound),
        }
        made = attach_retractions(programme.reports.select_related("document__file", "submission").order_by("-pk"))
        approvals = {report.pk: approval for report, approval in readiness.reports}
        return {
            "subjects": [
                (*group, [s for s in states.values() if s.item.subject == subject], self._item_columns(subject))
                for subject, group in groups.items()
            ],
            "required": len(self.required),
            "passed": sum(states[item].has_passed for item in self.required),
            "failed": sum(state.status == Verdict.FAIL for state in states.values()),
            "pieces": programme.pieces.standing().select_related("isolator").order_by("name"),
            "piece_columns": self._piece_columns(),
            "reports": [
                (each, approvals[each.submission.attached_id] if hasattr(each, "submission") else None) for each in made
            ],
            "newest_report": made[0] if made else None,
            "basis": basis,
            "judged_by": key_facts(SECTIONS["loads"], basis.definition["loads"]) + key_facts(TERM_KEYS, basis.terms),
        }

    def _item_columns(self, subject: str) -> list[Column]:
        def pieces(state: ItemState) -> str:
            recommended = describe_item(state.item.id, state.basis.subject).recommended_pieces
            named = {"count": state.piece_count, "recommended": recommended}
            return gettext("%(count)d of %(recommended)d") % named if recommended else str(state.piece_count)

        columns = [
            Column(_("Item"), lambda s: link_to(gettext(s.item.label), "type-item", self.object.pk, s.item.id)),
            Column(_("Need"), lambda s: gettext("Required") if s.item.id in self.required else gettext("Optional")),
            Column(_("Status"), lambda s: status_badge(s, is_required=s.item.id in self.required)),
        ]
        if subject != "isolator":
            return [*columns, Column(_("Clause"), lambda s: cited(s.item.clause))]
        allowed = Column(_("Pieces allowed"), lambda s: allowed_pieces(describe_item(s.item.id, s.basis.subject)))
        return [*columns, Column(_("Pieces, of those recommended"), pieces, is_number=True), allowed]

    def _piece_columns(self) -> list[Column]:
        spent = self.object.records.filter(uses_up_piece=True).values_list("piece__name", flat=True)
        used_up = set(spent)
        return [
            Column(_("Piece"), lambda piece: piece.isolator or piece.name),
            Column(_("Kind"), lambda piece: gettext(PIECE_CLASSES[piece.values["piece_class"]])),
            Column(_("Scragged"), lambda piece: piece.values["scragged"]),
            Column(_("Use before"), lambda piece: gettext(EARLIER_USES[piece.values["earlier_use"]])),
            Column("", lambda piece: badge("ended", _("Used up")) if piece.name in used_up else ""),
            Column("", lambda piece: link_to(_("Correct"), "type-piece-correct", piece.pk)),
        ]


class NewPiece(ProgrammeForm):
    roles = FLOOR
    title = _("New test piece")
    lead = _("Name a production isolator by its serial. One that is taken to its limit or aged is never released.")
    success_message = _("The piece has been added.")

    @property
    def programme(self) -> Programme:
        return self.object

    def get_parents(self) -> Sequence[Any]:
        return [self.programme]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        form = describe_item(programmes.ANY_ITEM, self.programme.basis.subject)
        keys = {key.name: key for key in form.piece}
        keys["scragged"] = replace(keys["scragged"], required=True)
        before = tuple(choice for choice in keys["earlier_use"].choices if choice[0] != "programme")
        keys["earlier_use"] = replace(keys["earlier_use"], required=True, choices=before)
        fields = key_fields(keys.values(), "piece")
        fields["piece.earlier_use"].help_text = _("Before this programme. Use within it is taken from its records.")
        shown_when(fields["piece.compound"], "piece.piece_class", *WITH_GEOMETRY, "shear_block")
        for name in ("piece.area_mm2", "piece.length_mm"):
            shown_when(fields[name], "piece.piece_class", "shear_block")
        geometry = key_fields(form.geometry, "geometry", is_optional=True)
        return [Fieldset(fields), Fieldset(geometry, _("Geometry"), when=("piece.piece_class", *WITH_GEOMETRY))]

    def get_initial(self) -> Mapping[str, Any]:
        return {"piece": {"compound": self.programme.specification.revision.compound.code}}

    def save(self, values: Values) -> None:
        programmes.add_piece(actor=self.actor, programme=self.programme, **values)


class CorrectPiece(NewPiece):
    roles = QUALITY
    model = Piece
    title = _("Correct the piece")
    lead = _("Its records are then judged again. If its sizes change, correct each record that came from a rig file.")
    success_message = _("The correction has been recorded.")

    @property
    def programme(self) -> Programme:
        return self.object.programme

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fieldsets = super().get_fieldsets()
        fieldsets[0].fields["piece.name"].disabled = True
        return [*fieldsets, Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"piece": self.object.values, "geometry": self.object.geometry}

    def save(self, values: Values) -> None:
        programmes.add_piece(actor=self.actor, programme=self.programme, supersedes=self.object, **values)


class MakeReport(ProgrammeForm):
    title = _("Make the report")
    lead = _("It holds the items that have passed or failed, as they stand now.")
    submit_label = _("Make the report")
    success_message = _("The report is being made.")

    def save(self, values: Values) -> None:
        reports.make_report(actor=self.actor, programme=self.object)


class SubmitReport(ProgrammeForm):
    model = Report
    title = _("Submit the report")
    lead = _("It is attached to the specification. With no failed item, it goes to the engineer.")
    submit_label = _("Submit")
    success_message = _("The report has been attached to the specification.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.programme]

    def get_success_url(self, result: Any) -> str:
        return reverse("type-programme", args=[self.object.programme_id])

    def save(self, values: Values) -> None:
        reports.submit_report(actor=self.actor, report=self.object)


class ReportDocument(FilePage):
    roles = READERS
    model = Report
    field = "document.file"
    is_document = True

    def get_queryset(self) -> Any:
        return super().get_queryset().exclude(document=None)


urlpatterns = [
    path("type-testing/", Programmes.as_view(), name="type-programmes"),
    path("type-testing/new/", NewProgramme.as_view(), name="type-programme-new"),
    path("type-testing/<int:pk>/", ProgrammeDetail.as_view(), name="type-programme"),
    path("type-testing/<int:pk>/change/", ChangeProgramme.as_view(), name="type-programme-change"),
    path("type-testing/<int:pk>/pieces/new/", NewPiece.as_view(), name="type-piece-new"),
    path("type-testing/pieces/<int:pk>/correct/", CorrectPiece.as_view(), name="type-piece-correct"),
    path("type-testing/<int:pk>/reports/new/", MakeReport.as_view(), name="type-report-new"),
    path("type-testing/reports/<int:pk>/submit/", SubmitReport.as_view(), name="type-report-submit"),
    path("type-testing/reports/<int:pk>/report.pdf", ReportDocument.as_view(), name="type-report-file"),
]
