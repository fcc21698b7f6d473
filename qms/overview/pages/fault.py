from collections import Counter
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from django.urls import path, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import STAFF
from qms.core.pages import Column, DetailPage, Link, badge, link_to
from qms.core.pages.display import show
from qms.inspections.models import Inspection
from qms.inspections.pages import inspection_link
from qms.instruments.models import Fault
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages.display import record_link
from qms.materials.models import BatchTest
from qms.overview.touched import Progress, Touched, touched_by
from qms.production.pages.bases import badges, page_of, status_badges

TONES = {Progress.TO_MEASURE: "warning", Progress.FAILED: "bad", Progress.MEASURED: "good"}


def _record_link(record: Any) -> Link:
    if isinstance(record, BatchTest):
        return link_to(gettext("Test of batch %(name)s") % {"name": record.batch}, "batch", record.batch_id)
    is_of_isolator = isinstance(record, Inspection | RoutineTest)
    return Link(record.get_kind_display() if is_of_isolator else str(record), record.get_absolute_url())


def _action(row: Touched) -> Link | None:
    record = row.record
    if row.progress is not Progress.TO_MEASURE:
        return None
    if isinstance(record, BatchTest):
        return link_to(_("Record a test"), "batch-test-new", record.batch_id)
    if row.isolator and isinstance(record, Inspection):
        return inspection_link(row.isolator, record.kind)
    return record_link(row.isolator, record.kind) if row.isolator and isinstance(record, RoutineTest) else None


class FaultDetail(DetailPage):
    template_name = "overview/fault.html"
    roles = STAFF
    section = "instruments"
    model = Fault
    related = ("instrument", "recorded_by")

    def get_title(self) -> str:
        return f"{self.object.instrument}: {self.object.title}"

    def get_parents(self) -> Sequence[Any]:
        return [self.object.instrument]

    def get_actions(self) -> Sequence[Link]:
        fault = self.object
        days = urlencode({"since": fault.wrong_since, "until": fault.found_on})
        recall = Link(_("Recall"), f"{reverse('recall', args=['instrument', fault.instrument_id])}?{days}")
        is_final = fault.retraction or fault.calibration_id
        return [recall] if is_final else [recall, link_to(_("Void"), "instrument-fault-void", fault.pk)]

    def get_context(self) -> dict[str, Any]:
        rows = touched_by(self.object)
        counts = Counter(row.progress for row in rows)
        isolators = {row.isolator for row in rows if row.isolator}
        return {
            "tiles": [
                (len({row.record for row in rows}), _("Results touched")),
                (len(isolators), _("Isolators")),
                (counts[Progress.TO_MEASURE], Progress.TO_MEASURE.label),
                (sum(each.is_suspended for each in isolators), _("Suspended certificates")),
            ],
            "page": page_of(self.request, rows),
            "columns": (
                Column(_("Result"), self._result),
                Column(_("Used on"), "use.used_on"),
                Column(_("Isolator"), "isolator"),
                Column(_("Status"), lambda row: row.isolator and status_badges(row.isolator)),
                Column(_("Since then"), lambda row: badge(TONES.get(row.progress, "ended"), row.progress.label)),
                Column("", _action),
            ),
        }

    def _result(self, row: Touched) -> str:
        retraction = row.record.retraction
        ended = retraction and badge(retraction.kind, retraction.get_kind_display())
        return badges([show(_record_link(row.record), self.actor), ended])


urlpatterns = [path("instrument-faults/<int:pk>/", FaultDetail.as_view(), name="instrument-fault")]
