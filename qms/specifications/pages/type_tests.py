from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.forms import model_to_dict
from django.urls import path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.type_tests import Item
from qms.approvals.pages import SubmitPage, approval_badge
from qms.approvals.selectors import approval_of
from qms.core.actors import QUALITY, READERS
from qms.core.pages import (
    Column,
    DetailPage,
    Fieldset,
    FormPage,
    Link,
    Values,
    VoidPage,
    badge,
    link_to,
    model_fields,
    reason_field,
)
from qms.files.pages import FilePage, file_field
from qms.specifications import services
from qms.specifications.approval_kinds import TYPE_TEST
from qms.specifications.models import Specification, TypeTestReport
from qms.specifications.selectors import Readiness, readiness_of

DETAILS = ("laboratory", "number", "issued_on")
ITEM_LISTS = ("passed_items", "failed_items")


def _report_status(entry: tuple[Any, Any]) -> Any:
    report, approval = entry
    if report.retraction:
        return badge(report.retraction.kind, report.retraction.get_kind_display())
    return badge("fail") if report.failed_items else approval_badge(approval)


# For the (report, approval) pairs of a `Readiness`.
REPORT_COLUMNS = (
    Column(_("Report"), lambda entry: Link(entry[0].number, entry[0].get_absolute_url())),
    Column(_("Laboratory"), lambda entry: entry[0].laboratory),
    Column(_("Issued on"), lambda entry: entry[0].issued_on),
    Column(_("Items passed"), lambda entry: len(entry[0].passed_items), is_number=True),
    Column(_("Status"), _report_status),
)


def coverage(readiness: Readiness) -> list[tuple[Item, str]]:
    """Each required or failed item with a badge, those that need attention first."""
    failed = {item for report in readiness.failed_reports for item in report.failed_items}
    states = (
        ([i for i in readiness.specification.project.rules.type_tests.items if i.id in failed], badge("fail")),
        (readiness.unreported_items, badge("missing", _("Missing"))),
        (readiness.unapproved_items, badge("waiting", _("Not approved yet"))),
        (readiness.substituted_items, badge("good", _("Substituted"))),
        (readiness.required_items, badge("good", _("Approved"))),
    )
    found: dict[Item, str] = {}
    for items, state in states:
        for item in items:
            found.setdefault(item, state)
    return list(found.items())


def _trail(report: TypeTestReport) -> list[Any]:
    return [report.specification.project, report.specification]


class ReportDetail(DetailPage):
    template_name = "specifications/type_test.html"
    roles = READERS
    section = "projects"
    model = TypeTestReport
    related = ("specification__project", "specification__revision", "file", "recorded_by")
    title = _("Type-test report")

    def get_title(self) -> str:
        return self.object.number

    def get_parents(self) -> Sequence[Any]:
        return _trail(self.object)

    @cached_property
    def approval(self) -> Any:
        return approval_of(TYPE_TEST, self.object)

    def get_actions(self) -> Sequence[Link]:
        report = self.object
        if report.retraction:
            return []
        actions = [] if report.is_from_programme else [link_to(_("Correct"), "type-test-correct", report.pk)]
        actions.append(link_to(_("Void"), "type-test-void", report.pk))
        if self.approval.can_be_submitted and not report.failed_items:
            actions.append(link_to(_("Submit again"), "type-test-submit", report.pk, is_primary=True))
        return actions

    def get_context(self) -> dict[str, Any]:
        return {"status": _report_status((self.object, self.approval))}


class NewReport(FormPage):
    template_name = "specifications/type_test_form.html"
    roles = QUALITY
    section = "projects"
    model: Any = Specification
    title = _("Attach a type-test report")
    lead = _("A report with no failed item goes straight to the engineer.")
    success_message = _("The report has been attached.")

    @property
    def specification(self) -> Specification:
        return self.object

    def get_parents(self) -> Sequence[Any]:
        return [self.specification.project, self.specification]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        choices = [(item.id, gettext(item.label)) for item in self.specification.project.rules.type_tests.items]
        lists = {
            name: forms.MultipleChoiceField(choices=choices, label=_("Items"), required=False) for name in ITEM_LISTS
        }
        return [Fieldset(model_fields(TypeTestReport, *DETAILS) | {"file": file_field(_("Report"))}), Fieldset(lists)]

    def get_context(self) -> dict[str, Any]:
        readiness = readiness_of([self.specification.pk])[self.specification.pk]
        return {"items": self.specification.project.rules.type_tests.items, "readiness": readiness}

    def save(self, values: Values) -> TypeTestReport:
        return services.attach_type_test_report(actor=self.actor, specification=self.specification, **values)

    def get_success_url(self, result: TypeTestReport) -> str:
        return self.specification.get_absolute_url()


class CorrectReport(NewReport):
    model = TypeTestReport
    title = _("Correct a type-test report")
    lead = _("Both records stay in view, and the engineer approves the new one.")

    @property
    def specification(self) -> Specification:
        return self.object.specification

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*super().get_fieldsets(), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return model_to_dict(self.object, fields=[*DETAILS, *ITEM_LISTS])

    def save(self, values: Values) -> TypeTestReport:
        return super().save(values | {"supersedes": self.object})


class VoidReport(VoidPage):
    section = "projects"
    model = TypeTestReport
    title = _("Void a type-test report")

    def get_parents(self) -> Sequence[Any]:
        return [*_trail(self.object), self.object]

    def save(self, values: Values) -> None:
        services.void_type_test_report(actor=self.actor, report=self.object, **values)


class SubmitReport(SubmitPage):
    kind = TYPE_TEST
    model = TypeTestReport


class ReportFile(FilePage):
    roles = READERS
    model = TypeTestReport


urlpatterns = [
    path("specifications/<int:pk>/type-test/", NewReport.as_view(), name="type-test-new"),
    path("type-tests/<int:pk>/", ReportDetail.as_view(), name="type-test"),
    path("type-tests/<int:pk>/correct/", CorrectReport.as_view(), name="type-test-correct"),
    path("type-tests/<int:pk>/void/", VoidReport.as_view(), name="type-test-void"),
    path("type-tests/<int:pk>/submit/", SubmitReport.as_view(), name="type-test-submit"),
    path("type-tests/<int:pk>/file/", ReportFile.as_view(), name="type-test-file"),
]
