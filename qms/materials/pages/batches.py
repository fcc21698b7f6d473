from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.urls import path
from django.utils import timezone
from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import Filter, ModelChoiceFilter

from calcs.materials import BATCH_VALUES, USES
from calcs.standards import STANDARDS, Standard
from qms.audit.retractions import attach_retractions
from qms.core.actors import FLOOR, STAFF, Actor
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
    reading_fields,
    reason_field,
)
from qms.core.pages.display import as_text
from qms.files.pages import FilePage, file_field
from qms.instruments.models import Instrument
from qms.instruments.pages.display import InstrumentsField
from qms.instruments.uses import doubted_ids, instruments_by_id
from qms.materials.models import Batch, BatchTest, Compound
from qms.materials.selectors import MaterialVerdicts
from qms.materials.services.rubber import log_batch, record_batch_test, void_batch_test
from qms.projects.models import Project

USE_LABELS = {"inner": _("As inner rubber"), "cover": _("As cover rubber")}


def standards_in_use() -> list[Standard]:
    """Those of the factory's projects, or all while it has none."""
    used = set(Project.objects.values_list("standard", flat=True).distinct())
    return [standard for standard in STANDARDS.values() if standard.id in used or not used]


class Batches(ListPage):
    roles = STAFF
    section = "batches"
    model = Batch
    related = ("compound",)
    search_fields = ("number", "supplier")
    empty_text = _("No batch has been logged yet.")

    def get_filters(self) -> dict[str, Filter]:
        compounds = Compound.objects.visible_to(self.actor).order_by("code")
        return {"compound": ModelChoiceFilter(label=_("Compound"), queryset=compounds)}

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Log a batch"), "batch-new", is_primary=True)]

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        self.verdicts, self.standards = MaterialVerdicts(batch_ids=[batch.pk for batch in rows]), standards_in_use()
        return rows

    def get_columns(self) -> Sequence[Column]:
        return (
            Column(_("Batch")),
            Column(_("Compound"), "compound"),
            Column(_("Mixed on"), "mixed_on"),
            Column(USE_LABELS["inner"], lambda batch: self._verdict(batch, "inner")),
            Column(USE_LABELS["cover"], lambda batch: self._verdict(batch, "cover")),
        )

    def _verdict(self, batch: Batch, use: str) -> str:
        """One badge where the standards agree."""
        verdicts = {standard.name: self.verdicts.of_batch(batch.pk, standard.id, use) for standard in self.standards}
        if len(distinct := set(verdicts.values())) == 1:
            return badge(distinct.pop())
        lines = ((badge(verdict), name) for name, verdict in verdicts.items())
        return format_html_join("", '<div class="my-1">{} <span class="hint">{}</span></div>', lines)


class BatchDetail(DetailPage):
    template_name = "materials/batch.html"
    roles = STAFF
    section = "batches"
    model = Batch
    related = ("compound", "recorded_by")
    title = _("Batch")

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Record a test"), "batch-test-new", self.object.pk, is_primary=True)]

    def get_context(self) -> dict[str, Any]:
        batch, verdicts = self.object, MaterialVerdicts(batch_ids=[self.object.pk])
        shown = STANDARDS.get(self.request.GET.get("standard", "")) or standards_in_use()[0]
        tests = attach_retractions(batch.tests.select_related("recorded_by", "report").order_by("-pk"))
        ids = [test.pk for test in tests]
        named, faults = instruments_by_id(BatchTest, ids), doubted_ids(BatchTest, ids)
        return {
            "shown": shown,
            "standards": STANDARDS.values(),
            "uses": [
                (USE_LABELS[u], verdicts.of_batch(batch.pk, shown.id, u), verdicts.batch_checks(batch.pk, shown.id, u))
                for u in USES
            ],
            "tests": [(test, _results(test, named[test.pk]), faults.get(test.pk)) for test in tests],
        }


def _results(test: BatchTest, instruments: Sequence[Instrument]) -> list[tuple[str, Any]]:
    given = (reading for reading in BATCH_VALUES if reading.name in test.values)
    results = [(gettext(r.label), f"{as_text(test.values[r.name])} {r.unit}") for r in given]
    return [*results, (gettext("Testing machines"), instruments)]


def _test_fieldsets(
    actor: Actor, legend: Any, hint: Any = "", *, is_optional: bool = False, corrects: BatchTest | None = None
) -> list[Fieldset]:
    needed = _("Tick each one that was used. For a test made elsewhere, attach its report instead.")
    machines = InstrumentsField(
        actor, BatchTest, [Instrument.Kind.MATERIALS], corrects, label=_("Testing machines"), help_text=needed
    )
    report = file_field(_("Another test report") if corrects and corrects.report else _("Test report"), required=False)
    details = model_fields(BatchTest, "tested_on") | {"instruments": machines, "report": report}
    details["tested_on"].required = not is_optional
    return [Fieldset(reading_fields(BATCH_VALUES, "values"), legend, hint), Fieldset(details)]


class NewBatch(FormPage):
    roles = FLOOR
    section = "batches"
    title = _("Log a batch")
    success_message = _("The batch has been logged.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        compounds = Compound.objects.visible_to(self.actor).order_by("code")
        compound = forms.ModelChoiceField(compounds, label=_("Compound"))
        hint = _("Give the results that you have. Others can be recorded later.")
        return [
            Fieldset({"compound": compound} | model_fields(Batch, "number", "mixed_on", "supplier"), _("Batch")),
            *_test_fieldsets(self.actor, _("Routine test"), hint, is_optional=True),
        ]

    def get_initial(self) -> Mapping[str, Any]:
        today = timezone.localdate()
        return {"compound": self.request.GET.get("compound"), "mixed_on": today, "tested_on": today}

    def save(self, values: Values) -> Batch:
        return log_batch(actor=self.actor, **values)


class NewBatchTest(FormPage):
    roles = FLOOR
    section = "batches"
    model = Batch
    title = _("Record a test")
    lead = _("It counts together with the batch's other tests. A later pass never outweighs a failure.")
    success_message = _("The test has been recorded.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return _test_fieldsets(self.actor, _("Results"))

    def get_initial(self) -> Mapping[str, Any]:
        return {"tested_on": timezone.localdate()}

    def save(self, values: Values) -> BatchTest:
        return record_batch_test(actor=self.actor, batch=self.object, **values)


class CorrectBatchTest(FormPage):
    roles = FLOOR
    section = "batches"
    model = BatchTest
    title = _("Correct a test")
    lead = _("Both records stay in view. Only a second person, in quality, can correct a failed test.")
    success_message = _("The test has been corrected.")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.batch]

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*_test_fieldsets(self.actor, _("Results"), corrects=self.object), Fieldset({"reason": reason_field()})]

    def get_initial(self) -> Mapping[str, Any]:
        return {"tested_on": self.object.tested_on, "values": self.object.values}

    def save(self, values: Values) -> BatchTest:
        return record_batch_test(actor=self.actor, batch=self.object.batch, supersedes=self.object, **values)


class VoidBatchTest(VoidPage):
    section = "batches"
    model = BatchTest
    title = _("Void a batch's test")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.batch]

    def save(self, values: Values) -> None:
        void_batch_test(actor=self.actor, test=self.object, **values)


class BatchTestReport(FilePage):
    roles = STAFF
    model = BatchTest
    field = "report"


urlpatterns = [
    path("batches/", Batches.as_view(), name="batches"),
    path("batches/new/", NewBatch.as_view(), name="batch-new"),
    path("batches/<int:pk>/", BatchDetail.as_view(), name="batch"),
    path("batches/<int:pk>/test/", NewBatchTest.as_view(), name="batch-test-new"),
    path("batch-tests/<int:pk>/correct/", CorrectBatchTest.as_view(), name="batch-test-correct"),
    path("batch-tests/<int:pk>/void/", VoidBatchTest.as_view(), name="batch-test-void"),
    path("batch-tests/<int:pk>/report/", BatchTestReport.as_view(), name="batch-test-report"),
]
