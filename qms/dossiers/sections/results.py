"""Each isolator's own records, each value beside its limits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext as _

from calcs.numbers import show
from calcs.routine import PROPERTIES
from qms.audit.models import Judged
from qms.audit.retractions import attach_retractions
from qms.core.actors import WORKER
from qms.core.pages.display import as_text
from qms.dossiers.draft import Draft, NotMadeYet, in_groups
from qms.dossiers.markup import ledger, recorded, sentences, tag, verdict, whole
from qms.dossiers.sections.sampling import lot_title
from qms.dossiers.standing import Standing
from qms.inspections.models import Inspection
from qms.inspections.selectors import findings_of, photographs_of
from qms.instruments.uses import as_it_counts
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.selectors import trials_of
from qms.laboratory.shown import shown_result
from qms.orders.models import Isolator
from qms.production.models import Making
from qms.releases.models import Release

Blocks = Iterator[tuple[int, str]]  # each with its isolator's id


def results(draft: Draft) -> Iterator[str]:
    for standings in in_groups(draft.standings):
        units = [standing.isolator for standing in standings]
        own = _by_isolator(
            _releases(draft, units), _makings(draft, units), _inspections(draft, units), _tests(draft, units)
        )
        yield from (whole(_opening(draft, standing), own[standing.isolator.pk]) for standing in standings)

    sample = list(draft.scope.sample.prefetch_related("specification__revision").order_by("serial_key"))
    if sample:
        said = _("These isolators are not in this shipment. Its lots are judged on their tests, which follow.")
        yield tag("h2", _("The rest of the lots' samples")) + sentences(said)
    for some in in_groups(sample):
        tests = _by_isolator(_tests(draft, some))
        for unit in some:
            scrapped = _("It has been scrapped.") if unit.status == Isolator.Status.SCRAPPED else ""
            said = sentences(f"{unit.specification}.", _("Not in this shipment."), scrapped, kind="small")
            yield whole(tag("h3", unit.serial), said, tests[unit.pk] or sentences(_("Drawn, and not tested.")))


def _by_isolator(*sources: Iterable[tuple[int, str]]) -> dict[int, str]:
    joined: dict[int, str] = defaultdict(str)
    for source in sources:
        for pk, block in source:
            joined[pk] += block
    return joined


def _opening(draft: Draft, standing: Standing) -> str:
    unit = standing.isolator
    said = [str(unit.specification), _("Order %(number)s") % {"number": unit.line.order}]
    said += [lot_title(getattr(unit, name).lot) for name in ("lot_member", "site_member") if hasattr(unit, name)]
    if hasattr(unit, "lot_member"):
        said.append(_("Drawn for testing") if unit.is_drawn else _("Not drawn for testing"))
    if hasattr(unit, "shipment_item"):
        shipment = unit.shipment_item.shipment
        said.append(_("Shipped on %(day)s under %(number)s") % {"day": shipment.shipped_on, "number": shipment})
    against = "" if standing.is_in_order else f"{standing.label}."
    return (
        tag("h3", unit.serial)
        + sentences(against, *(draft.said(blocker.message) for blocker in standing.blockers), kind="alert")
        + sentences(" · ".join(said), kind="small")
    )


def _releases(draft: Draft, units: Sequence[Isolator]) -> Blocks:
    releases = Release.objects.filter(isolator__in=units).defer("proof", "particulars").order_by("pk")
    for release in releases.select_related("isolator", "certificate__file", "withdrawal", "recorded_by"):
        withdrawal, certificate = getattr(release, "withdrawal", None), getattr(release, "certificate", None)
        named = {"number": release.certificate_number, "when": recorded(release)}
        said = [
            (_("Released %(when)s, with certificate %(number)s.") if certificate else _("Released %(when)s.")) % named
        ]
        if withdrawal:
            said += [
                _("Withdrawn %(when)s:") % {"when": as_text(withdrawal.recorded_at)},
                draft.said(withdrawal.reason),
            ]
        elif not certificate:
            raise NotMadeYet(_("the certificate of %(serial)s") % {"serial": release.isolator})
        name = f"{'withdrawn-' if withdrawal else ''}certificate-{release.certificate_number}"
        cited = draft.enclose(certificate and certificate.file, "isolators", release.isolator, name)
        yield release.isolator_id, sentences(*said, kind="small") + cited


def _makings(draft: Draft, units: Sequence[Isolator]) -> Blocks:
    makings = Making.objects.filter(isolator__in=units).order_by("pk")
    for making in attach_retractions(makings.prefetch_related("run__materials__batch", "run__materials__heat")):
        run = making.run
        said = sentences(
            _("Curing ended %(when)s.") % {"when": as_text(run.cured_at)},
            run.mould and _("Mould %(mould)s.") % {"mould": run.mould},
            *(f"{material.get_use_display()}: {material}." for material in run.materials.all()),
            kind="small",
        )
        yield making.isolator_id, said + draft.retracted(making)


def _inspections(draft: Draft, units: Sequence[Isolator]) -> Blocks:
    inspections = (
        Inspection.objects.filter(isolator__in=units).select_related("isolator", "recorded_by").defer("readings")
    )
    findings = findings_of(inspections, with_checks=True)
    attach_retractions(finding.inspection for finding in findings)
    photographs = photographs_of([finding.inspection.pk for finding in findings])
    for finding in findings:
        inspection, result = finding.inspection, finding.result and as_it_counts(finding.result, finding.fault_id)
        named = {"kind": inspection.get_kind_display(), "number": inspection.pk, "by": inspection.recorded_by}
        title = _("%(kind)s, inspection %(number)d of %(when)s by %(by)s") % (
            named | {"when": as_text(inspection.measured_at)}
        )
        reworked = finding.reworked_at and _("Reworked %(when)s.") % {"when": as_text(finding.reworked_at)}
        conceded = finding.is_conceded and _("The engineer has conceded what failed here: see Nonconformances.")
        block = (
            _heading(title, inspection, result)
            + draft.retracted(inspection)
            + sentences(reworked, conceded, kind="small")
        )
        block += ledger(result.checks if result else ())
        for number, photograph in enumerate(photographs[inspection.pk], start=1):
            name = f"{inspection.kind}-{inspection.pk}-photograph-{number}"
            block += draft.enclose(photograph.file, "isolators", inspection.isolator, name, of=inspection)
        yield inspection.isolator_id, block


def _tests(draft: Draft, units: Sequence[Isolator]) -> Blocks:
    related = ("isolator", "partner", "file", "report", "recorded_by")
    trials = trials_of(RoutineTest.objects.filter(isolator__in=units).select_related(*related), in_full=True)
    attach_retractions(trial.test for trial in trials)
    for trial in trials:
        test, result = trial.test, trial.result and shown_result(trial.result, trial, WORKER)
        named = {"kind": test.get_kind_display(), "number": test.pk, "day": test.tested_on, "by": test.recorded_by}
        on_site = _("%(kind)s, site test %(number)d of %(day)s by %(by)s")
        title = (on_site if test.is_site else _("%(kind)s, test %(number)d of %(day)s by %(by)s")) % named
        name = f"{'site-' if test.is_site else ''}{test.kind}-test-{test.pk}"
        blocks = (
            _heading(title, test, result),
            draft.retracted(test),
            sentences(*_circumstances(test, result), draft.said(test.note), kind="small"),
            ledger(result.checks if result else ()),
            draft.enclose(test.file, "isolators", test.isolator, name, of=test),
            draft.enclose(test.report, "isolators", test.isolator, f"{name}-report", of=test),
        )
        yield test.isolator_id, "".join(blocks)


def _heading(title: str, record: Inspection | RoutineTest, result: Judged | None) -> str:
    outcome = verdict(result.verdict) if result else _("No verdict")
    outcome = record.retraction.get_kind_display() if record.retraction else outcome
    return tag("h4", f"{record.isolator} · {title} · {outcome}")


def _circumstances(test: RoutineTest, result: RoutineResult | None) -> Iterator[object]:
    if test.is_typed:
        yield _("Values typed from the report of %(laboratory)s.") % {"laboratory": test.laboratory}
    elif result and result.judged_cycle:
        yield _("Cycle %(cycle)d of the rig's file.") % {"cycle": result.judged_cycle}
    if test.partner:
        yield _("In double shear with %(serial)s: the values are the pair's mean.") % {"serial": test.partner}
    yield _("Tested at %(temperature)s °C.") % {"temperature": show(test.temperature_c)}
    for key, shown in PROPERTIES.items():
        if result and key in result.corrected and result.measured.get(key) != result.corrected[key]:
            named = {
                "symbol": shown.symbol,
                "measured": show(result.measured[key]),
                "corrected": show(result.corrected[key]),
            }
            yield _("%(symbol)s was measured as %(measured)s and corrected to %(corrected)s.") % named
    yield from result.warnings if result else ()
