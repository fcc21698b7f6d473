from collections.abc import Mapping, Sequence
from typing import Any

from django.forms import ModelChoiceField, model_to_dict
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.materials import STANDARD_GRADES
from qms.approvals.models import ApprovalRequest
from qms.audit.retractions import attach_retractions
from qms.core.actors import FLOOR, QUALITY, STAFF
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    ListPage,
    Values,
    VoidPage,
    badge,
    link_to,
    model_fields,
    reason_field,
)
from qms.core.pages.display import recorded
from qms.files.pages import FilePage, file_field
from qms.materials.models import GradeLimit, Heat, HeatTest
from qms.materials.selectors import MaterialVerdicts
from qms.materials.services import steel
from qms.projects.models import Project

STRENGTHS = ("yield_mpa", "tensile_mpa")
GRADE_LIMITS = ("grade", "over_mm", "up_to_mm", "min_yield_mpa", "min_tensile_mpa", "max_tensile_mpa", "source")


class Heats(ListPage):
    roles = STAFF
    section = "heats"
    model = Heat
    search_fields = ("number", "supplier", "grade")
    empty_text = _("No heat has been logged yet.")

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Grade limits"), "grade-limits"), link_to(_("Log a heat"), "heat-new", is_primary=True)]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        self.verdicts = MaterialVerdicts(heat_ids=[heat.pk for heat in rows])
        return rows

    def get_columns(self) -> Sequence[Column]:
        return (
            Column(_("Heat"), lambda heat: Link(heat.number, heat.get_absolute_url())),
            Column(_("Mill"), "supplier"),
            Column(_("Grade"), "grade"),
            Column(_("Thickness (mm)"), "thickness_mm", is_number=True),
            Column(_("Verdict"), lambda heat: badge(self.verdicts.of_heat(heat.pk))),
            Column(_("Logged"), "recorded_at"),
        )


class HeatDetail(DetailPage):
    template_name = "materials/heat.html"
    roles = STAFF
    section = "heats"
    model = Heat
    title = _("Steel heat")

    def get_title(self) -> str:
        return self.object.number

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Record a certificate"), "heat-test-new", self.object.pk)]

    def get_context(self) -> dict[str, Any]:
        return {
            "verdict": MaterialVerdicts(heat_ids=[self.object.pk]).of_heat(self.object.pk),
            "tests": attach_retractions(self.object.tests.select_related("recorded_by", "certificate").order_by("-pk")),
        }


def _certificate() -> Fieldset:
    file = file_field(_("Certificate"), required=False)
    return Fieldset(model_fields(HeatTest, *STRENGTHS) | {"certificate": file}, _("Mill certificate"))


class NewHeat(FormPage):
    roles = FLOOR
    section = "heats"
    title = _("Log a heat")
    lead = _("Log each thickness of a heat on its own, since the limits go by thickness.")
    success_message = _("The heat has been logged.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        fields = model_fields(Heat, "supplier", "number", "grade", "thickness_mm")
        grades = {*STANDARD_GRADES, *GradeLimit.objects.standing().values_list("grade", flat=True)}
        fields["grade"].help_text = gettext("Limits are known for %(grades)s.") % {"grades": ", ".join(sorted(grades))}
        return [Fieldset(fields, _("Heat")), _certificate()]

    def save(self, values: Values) -> Heat:
        return steel.log_heat(actor=self.actor, **values)


class NewHeatTest(FormPage):
    roles = FLOOR
    section = "heats"
    model = Heat
    title = _("Record a certificate")
    lead = _("It counts together with the heat's other certificates. A later pass never outweighs a failure.")
    success_message = _("The certificate has been recorded.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [_certificate()]

    def save(self, values: Values) -> HeatTest:
        return steel.record_heat_test(actor=self.actor, heat=self.object, **values)


class CorrectHeatTest(FormPage):
    roles = FLOOR
    section = "heats"
    model = HeatTest
    title = _("Correct a certificate")
    lead = _("Both records stay in view. Only a second person, in quality, can correct a failed one.")
    success_message = _("The certificate has been corrected.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.heat]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [_certificate(), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.object, fields=STRENGTHS)

    def save(self, values: Values) -> HeatTest:
        return steel.record_heat_test(actor=self.actor, heat=self.object.heat, supersedes=self.object, **values)


class VoidHeatTest(VoidPage):
    section = "heats"
    model = HeatTest
    title = _("Void a mill certificate")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.heat]

    def save(self, values: Values) -> None:
        steel.void_heat_test(actor=self.actor, test=self.object, **values)


class HeatCertificate(FilePage):
    roles = STAFF
    model = HeatTest
    field = "certificate"


def _grade_limits() -> Link:
    return link_to(_("Grade limits"), "grade-limits")


class GradeLimits(ListPage):
    roles = STAFF
    section = "heats"
    model = GradeLimit
    related = ("recorded_by",)
    ordering = ("grade", "over_mm", "pk")
    title = _("Grade limits")
    lead = _("What a mill certificate must show, for grades that ISO 22762-3 Table 10 does not list.")
    empty_text = _("No limits have been declared yet.")
    columns = (
        Column(_("Grade"), str),
        Column(_("Least yield (MPa)"), "min_yield_mpa", is_number=True),
        Column(_("Least tensile (MPa)"), "min_tensile_mpa", is_number=True),
        Column(_("Greatest tensile (MPa)"), "max_tensile_mpa", is_number=True),
        Column(_("Source"), "source"),
        Column(_("Recorded"), recorded),
        Column("", lambda it: None if it.retraction else link_to(_("Ask for approval"), "grade-limit-submit", it.pk)),
        Column("", lambda it: None if it.retraction else link_to(_("Void"), "grade-limit-void", it.pk)),
    )

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Declare limits"), "grade-limit-new", is_primary=True)]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        return attach_retractions(rows)


class NewGradeLimit(FormPage):
    roles = QUALITY
    section = "heats"
    title = _("Declare limits")
    lead = _("For one range of thickness of one grade.")
    success_message = _("The limits have been declared.")

    def get_parents(self) -> Sequence[Any]:
        return [_grade_limits()]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [Fieldset(model_fields(GradeLimit, *GRADE_LIMITS))]

    def save(self, values: Values) -> GradeLimit:
        return steel.declare_grade_limit(actor=self.actor, **values)


class SubmitGradeLimit(FormPage):
    roles = QUALITY
    section = "heats"
    model = GradeLimit
    lead = _("A steel that a project's standard does not list needs the approval of that project's engineer.")
    submit_label = _("Submit to the engineer")
    success_message = _("It has been submitted to the engineer.")

    def get_title(self) -> str:
        return gettext("Ask the engineer to approve %(steel)s") % {"steel": self.object}

    def get_parents(self) -> Sequence[Any]:
        return [_grade_limits()]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        project = ModelChoiceField(Project.objects.visible_to(self.actor).order_by("-pk"), label=_("Project"))
        return [Fieldset({"project": project, **model_fields(ApprovalRequest, "note")})]

    def save(self, values: Values) -> ApprovalRequest:
        return steel.submit_other_steel(actor=self.actor, limit=self.object, **values)


class VoidGradeLimit(VoidPage):
    section = "heats"
    model = GradeLimit
    title = _("Void a grade's limits")
    lead = _("The certificates that were judged by these limits are voided with them, and must be entered again.")

    def get_parents(self) -> Sequence[Any]:
        return [_grade_limits()]

    def save(self, values: Values) -> None:
        steel.void_grade_limit(actor=self.actor, limit=self.object, **values)


urlpatterns = [
    path("heats/", Heats.as_view(), name="heats"),
    path("heats/new/", NewHeat.as_view(), name="heat-new"),
    path("heats/<int:pk>/", HeatDetail.as_view(), name="heat"),
    path("heats/<int:pk>/test/", NewHeatTest.as_view(), name="heat-test-new"),
    path("heat-tests/<int:pk>/correct/", CorrectHeatTest.as_view(), name="heat-test-correct"),
    path("heat-tests/<int:pk>/void/", VoidHeatTest.as_view(), name="heat-test-void"),
    path("heat-tests/<int:pk>/certificate/", HeatCertificate.as_view(), name="heat-test-certificate"),
    path("grade-limits/", GradeLimits.as_view(), name="grade-limits"),
    path("grade-limits/new/", NewGradeLimit.as_view(), name="grade-limit-new"),
    path("grade-limits/<int:pk>/submit/", SubmitGradeLimit.as_view(), name="grade-limit-submit"),
    path("grade-limits/<int:pk>/void/", VoidGradeLimit.as_view(), name="grade-limit-void"),
]
