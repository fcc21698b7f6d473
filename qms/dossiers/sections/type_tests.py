from collections.abc import Iterator

from django.utils.translation import gettext as _

from qms.audit.retractions import attach_retractions
from qms.dossiers.draft import Draft, NotMadeYet
from qms.dossiers.markup import facts, recorded, sentences, table, tag, verdict
from qms.dossiers.sections.substitutions import substitutions
from qms.instruments.uses import FOUND_WRONG, doubted_ids
from qms.specifications.selectors import Readiness, readiness_of
from qms.type_tests.models import Programme, Record, item_label
from qms.type_tests.obstacles import obstacles_of
from qms.type_tests.scopes import records_serving
from qms.type_tests.selectors import own_results


def type_tests(draft: Draft) -> Iterator[str]:
    programmes = {programme.specification_id: programme for programme in draft.scope.programmes}
    for pk, readiness in sorted(readiness_of(draft.scope.specification_ids).items()):
        yield tag("h2", readiness.specification) + _coverage(readiness)
        yield from _reports(draft, readiness)
        yield from substitutions(draft, readiness)
        if pk in programmes:
            yield from _programme(draft, programmes[pk])


def _coverage(readiness: Readiness) -> str:
    """A failure stands against an approved report, whether or not it has been reported."""
    obstacles = obstacles_of([readiness.specification])[readiness.specification.pk]
    failed = {each.item for each in obstacles if each.has_failed}
    failed.update(item for report in readiness.failed_reports for item in report.failed_items)
    alerts = [_("A type test has failed: %(item)s.") % {"item": item_label(item)} for item in sorted(failed)]
    alerts += [_("Compound %(compound)s has failed a type test.") % {"compound": c} for c in readiness.failed_compounds]

    def proof(item: str) -> str:
        if item in failed:
            return verdict("fail")
        approved = [report.number for report, _approval in readiness.approved_reports if item in report.passed_items]
        approved += [
            _("Substitution %(number)d") % {"number": each.record.pk}
            for each in readiness.approved_substitutes
            if item in each.record.items
        ]
        return f"{verdict('pass')}: {', '.join(approved)}" if approved else _("Nothing approved covers it")

    rows = ((_(item.label), item.clause, proof(item.id)) for item in readiness.required_items)
    columns = [(_("Required item"), 0), (_("Clause"), 38), (_("Proved by"), 52)]
    return sentences(*alerts, kind="alert") + table(columns, rows)


def _reports(draft: Draft, readiness: Readiness) -> Iterator[str]:
    for report, approval in readiness.reports:
        title = _("Type-test report %(number)s") % {"number": report.number}
        # An upload may be any kind of file, so only the factory's own report is bound in.
        inset = title if report.is_from_programme and not report.retraction else ""
        yield (
            tag("h3", title)
            + draft.retracted(report)
            + facts(
                (_("Laboratory"), report.laboratory),
                (_("Issued on"), report.issued_on),
                (_("Engineer's approval"), approval.status.label),
                (_("Failed items"), "; ".join(map(item_label, report.failed_items))),
            )
            + draft.enclose(report.file, "type-tests", readiness.specification, report.number, of=report, inset=inset)
        )


def _programme(draft: Draft, programme: Programme) -> Iterator[str]:
    folder = ("type-tests", programme.specification)
    yield tag("h3", _("Tests in the manufacturer's programme"))
    reports = programme.reports.filter(submission=None).select_related("document__file").order_by("pk")
    for report in attach_retractions(reports):
        title = _("Type-test report %(number)s") % {"number": report.number}
        if not hasattr(report, "document"):
            raise NotMadeYet(title)
        yield sentences(f"{title}.", _("It was not put before the engineer."), kind="small") + draft.retracted(report)
        yield draft.enclose(report.document.file, *folder, report.number, of=report)

    found = Record.objects.filter(records_serving(programme)).defer("points").order_by("pk")
    records = attach_retractions(found.select_related("piece", "report", "recorded_by"))
    results, doubted = own_results(records), doubted_ids(Record, [record.pk for record in records])
    for record in records:
        outcome = verdict(results[record.pk].verdict) if record.pk in results else _("No verdict yet")
        named = {"item": record.label, "piece": draft.said(record.piece_name), "day": record.tested_on}
        heading = _("%(item)s, piece %(piece)s, %(day)s, record %(number)d") % (named | {"number": record.pk})
        name = f"record-{record.pk}-{record.item}"
        recordings = record.recordings.select_related("file").only("file", "record")
        yield "".join(
            [
                tag("h4", f"{heading} · {outcome}"),
                draft.retracted(record),
                sentences(FOUND_WRONG if record.pk in doubted else "", kind="alert"),
                sentences(_("Recorded %(when)s.") % {"when": recorded(record)}, kind="small"),
                *(draft.enclose(each.file, *folder, name, of=record) for each in recordings),
                draft.enclose(record.report, *folder, f"{name}-report", of=record),
            ]
        )
