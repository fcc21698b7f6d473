"""Batches and heats are shared, so nothing is said of where else they went, or of other standards' verdicts."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from qms.audit.retractions import attach_retractions
from qms.dossiers.draft import Draft
from qms.dossiers.markup import ledger, recorded, sentences, tag, verdict
from qms.instruments.uses import doubted_ids, instruments_by_id
from qms.materials.models import Batch, BatchTest, Heat
from qms.materials.selectors import MaterialVerdicts, counting_checks
from qms.production.models import Material


def materials(draft: Draft) -> Iterator[str]:
    verdicts = MaterialVerdicts(draft.scope.batch_ids, draft.scope.heat_ids)
    yield from _batches(draft, verdicts)
    yield from _heats(draft, verdicts)


def _batches(draft: Draft, verdicts: MaterialVerdicts) -> Iterator[str]:
    scope, standard = draft.scope, draft.scope.project.standard
    tests, uses = defaultdict(list), defaultdict(set)
    for test in attach_retractions(scope.batch_tests.select_related("report", "recorded_by").order_by("pk")):
        tests[test.batch_id].append(test)
    for batch_id, use in scope.materials.values_list("batch", "use").order_by().distinct():
        uses[batch_id].add(Material.Use(use))
    ids = [test.pk for own in tests.values() for test in own]
    faults, machines = doubted_ids(BatchTest, ids), instruments_by_id(BatchTest, ids)
    for number, batch in enumerate(
        Batch.objects.filter(pk__in=scope.batch_ids).select_related("compound").order_by("pk")
    ):
        used_as = sorted(uses[batch.pk], reverse=True)
        yield (
            tag("h2", _("Rubber")) * (number == 0)
            + tag("h3", _("Batch %(batch)s of %(compound)s") % {"batch": batch, "compound": batch.compound})
            + sentences(
                _("Mixed on %(day)s.") % {"day": batch.mixed_on},
                *(f"{use.label}: {verdict(verdicts.of_batch(batch.pk, standard, use.value))}." for use in used_as),
            )
        )
        for test in tests[batch.pk]:
            named = {"number": test.pk, "day": test.tested_on, "when": recorded(test)}
            codes = ", ".join(map(str, machines[test.pk]))
            said = sentences(
                _("Test %(number)d of %(day)s, recorded %(when)s.") % named,
                codes and _("Instruments: %(codes)s.") % {"codes": codes},
                kind="small",
            )
            yield said + draft.retracted(test)
            for use in used_as:
                yield tag("h4", use.label) + ledger(counting_checks(test, faults.get(test.pk), standard, use.value))
            yield draft.enclose(test.report, "materials", f"batch-{batch.number}-test-{test.pk}", of=test)


def _heats(draft: Draft, verdicts: MaterialVerdicts) -> Iterator[str]:
    tests = defaultdict(list)
    for test in attach_retractions(draft.scope.heat_tests.select_related("certificate", "recorded_by").order_by("pk")):
        tests[test.heat_id].append(test)
    for number, heat in enumerate(Heat.objects.filter(pk__in=draft.scope.heat_ids).order_by("pk")):
        title = _("Heat %(heat)s") % {"heat": heat}
        yield tag("h2", _("Steel")) * (number == 0) + tag("h3", f"{title} · {verdict(verdicts.of_heat(heat.pk))}")
        for test in tests[heat.pk]:
            said = _("Mill certificate %(number)d, recorded %(when)s.") % {"number": test.pk, "when": recorded(test)}
            yield (
                sentences(said, "" if test.certificate else _("No copy of it is on file."), kind="small")
                + draft.retracted(test)
                + ledger(test.checks)
                + draft.enclose(
                    test.certificate, "materials", f"heat-{heat.number}-mill-certificate-{test.pk}", of=test
                )
            )
