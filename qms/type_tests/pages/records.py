"""One record, with its own verdict, its points and its files."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext_lazy as _

from calcs.text import text
from calcs.type_tests import Plot
from qms.core.actors import READERS
from qms.core.pages import DetailPage, Link, key_facts, link_to
from qms.core.pages.display import recorded
from qms.files.pages import FilePage
from qms.files.responses import download
from qms.instruments.uses import as_it_counts, instruments_of
from qms.type_tests.entries import entries_of
from qms.type_tests.models import Record, RecordResult
from qms.type_tests.pages import display
from qms.type_tests.scopes import recorded_scope
from qms.type_tests.selectors import own_results


def parents_of(record: Record) -> list[Any]:
    if record.programme:
        return [record.programme, link_to(record.label, "type-item", record.programme_id, record.item)]
    item = link_to(record.label, "compound-type-item", record.compound_id, record.standard, record.item)
    return [record.compound, item]


class RecordDetail(DetailPage):
    template_name = "type_tests/record.html"
    roles = READERS
    section = display.SECTION
    model = Record
    title = _("Type test")

    @cached_property
    def object(self) -> Record:
        return get_object_or_404(self.get_queryset(), pk=self.kwargs["pk"])

    @cached_property
    def result(self) -> RecordResult | None:
        return own_results([self.object], in_full=True).get(self.object.pk)

    @property
    def plots(self) -> list[Plot]:
        recorded = (
            Plot.from_json(each.stored_plot | {"title": text("As recorded: %(name)s", name=each.file.name).to_json()})
            for each in self.object.recordings.select_related("file")
        )
        return [*(self.result.plots if self.result else ()), *recorded]

    def get_parents(self) -> Sequence[Any]:
        return parents_of(self.object)

    def get_actions(self) -> Sequence[Link]:
        if self.object.retraction:
            return ()
        pk = self.object.pk
        return [link_to(_("Correct"), "type-record-correct", pk), link_to(_("Void"), "type-record-void", pk)]

    def get_context(self) -> dict[str, Any]:
        record, result = self.object, self.result
        form, (entry,) = recorded_scope(record).form, entries_of([record])
        facts = [(_("Tested on"), record.tested_on), (_("Rig or testing machine"), instruments_of(record))]
        facts += [(_("Outside laboratory"), record.laboratory)] if record.laboratory else []
        facts += [(_("Generated"), True)] if record.generated else []
        return {
            "result": result and as_it_counts(result, entry.fault_id),
            "verdict": display.record_badges(record, result, entry.fault_id),
            "values": display.value_facts(result) if result else [],
            "plots": display.plot_links(self.plots, "type-record-plot", record.pk),
            "points": display.points_table(form.points, record.points),
            "parts": (
                (_("The record"), [*facts, (_("Recorded"), recorded(record))]),
                (_("Conditions"), key_facts(form.conditions, record.conditions)),
                (
                    _("Declared ranges"),
                    key_facts(form.declared, record.declaration.values if record.declaration else {}),
                ),
                (_("Piece"), key_facts(form.piece, entry.piece) + key_facts(form.geometry, entry.geometry)),
            ),
            "recordings": record.recordings.select_related("file").defer("stored_plot"),
        }


class RecordPlot(RecordDetail):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return display.plot_response(self.plots, kwargs["number"])


class RigFile(RecordDetail):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (file := self.object.rig_file(kwargs["number"])) is None:
            raise Http404
        return download(file)


class LaboratoryReport(FilePage):
    roles = READERS
    model = Record
    field = "report"


urlpatterns = [
    path("type-testing/records/<int:pk>/", RecordDetail.as_view(), name="type-record"),
    path("type-testing/records/<int:pk>/plots/<int:number>.svg", RecordPlot.as_view(), name="type-record-plot"),
    path("type-testing/records/<int:pk>/files/<int:number>/", RigFile.as_view(), name="type-record-file"),
    path("type-testing/records/<int:pk>/report/", LaboratoryReport.as_view(), name="type-record-report"),
]
