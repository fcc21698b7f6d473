from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from qms.audit.models import Retraction
from qms.dossiers.changes import evidence_of
from qms.dossiers.draft import Draft, in_groups
from qms.dossiers.markup import recorded, sentences, table
from qms.dossiers.scope import among

NAMES = {
    "inspections.inspection": gettext_lazy("Inspection"),
    "instruments.calibration": gettext_lazy("Calibration"),
    "instruments.fault": gettext_lazy("Instrument fault"),
    "laboratory.routinetest": gettext_lazy("Test"),
    "materials.batchtest": gettext_lazy("Batch test"),
    "materials.heattest": gettext_lazy("Mill certificate"),
    "nonconformances.disposition": gettext_lazy("Concession"),
    "production.making": gettext_lazy("Record of making"),
    "specifications.qualityprogramme": gettext_lazy("Quality programme"),
    "specifications.typetestreport": gettext_lazy("Type-test report"),
    "substitutions.substitution": gettext_lazy("Substitution"),
    "type_tests.declaration": gettext_lazy("Declared ranges"),
    "type_tests.piece": gettext_lazy("Test piece"),
    "type_tests.record": gettext_lazy("Type-test record"),
    "type_tests.report": gettext_lazy("Report of the programme"),
}


def retractions(draft: Draft) -> Iterator[str]:
    rows = []
    for records in (each for of_subject in evidence_of(draft.scope).values() for each in of_subject):
        found = list(Retraction.objects.filter(among([records])).select_related("recorded_by"))
        retracted = records.model.objects.select_related("recorded_by").in_bulk([each.record_id for each in found])
        rows += [(each.pk, _row(draft, each, retracted[each.record_id])) for each in found]
    if rows:
        yield sentences(_("None of these counts. Their measurements and files stay in the sections above."))
    columns = [(_("Record"), 48), (_("Recorded"), 28), (_("What became of it"), 40), (_("Reason"), 0)]
    for some in in_groups([row for _pk, row in sorted(rows)]):
        yield table(columns, some)


def _row(draft: Draft, retraction: Retraction, record: Any) -> tuple[str, ...]:
    fate = f"{retraction.get_kind_display()}, {recorded(retraction)}."
    if retraction.replacement_id:
        fate += " " + _("Replaced by number %(number)d.") % {"number": retraction.replacement_id}
    name = f"{NAMES.get(retraction.record_type, _('Record'))} {record.pk}, {draft.said(str(record))}"
    return name, recorded(record), fate, draft.said(retraction.reason)
