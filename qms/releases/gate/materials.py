"""What every isolator of a run needs: passed batches and steel, of the compounds and grades that its design names."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calcs.checks import Verdict
from qms.approvals.selectors import Approval
from qms.materials.models import GradeLimit
from qms.production.materials import mismatches
from qms.production.models import Run
from qms.releases.gate.blockers import Blocker, Effect
from qms.releases.gate.casefiles import Casefile


def material_blockers(casefile: Casefile, run: Run) -> Iterator[Blocker]:
    materials = list(run.materials.all())
    for _use, message in mismatches(materials, casefile.readiness.specification.revision):
        yield Blocker("wrong_material", message, casefile.clauses.quality, ("run", run.pk), Effect.ADVERSE)

    for material in materials:
        named = {"name": material, "use": material.get_use_display()}
        if material.batch_id:
            verdict = casefile.materials.of_batch(material.batch_id, casefile.project.standard, material.use)
            where = casefile.rules.materials.clause, ("batch", material.batch_id)
            if verdict is Verdict.FAIL:
                yield Blocker("batch_failed", _("%(use)s: batch %(name)s failed.") % named, *where, Effect.ADVERSE)
            elif not verdict.is_acceptable and casefile.materials.fault_of_batch(material.batch_id):
                message = _("%(use)s: batch %(name)s was tested with an instrument that has since been found wrong.")
                yield Blocker("instrument_wrong", message % named, *where, Effect.ADVERSE)
            elif not verdict.is_acceptable:
                yield Blocker("batch_not_passed", _("%(use)s: batch %(name)s lacks a test result.") % named, *where)
        elif material.heat_id:
            verdict = casefile.materials.of_heat(material.heat_id)
            where = casefile.clauses.steel, ("heat", material.heat_id)
            if verdict is Verdict.FAIL:
                yield Blocker("heat_failed", _("%(use)s: heat %(name)s failed.") % named, *where, Effect.ADVERSE)
            elif not verdict.is_acceptable:
                yield Blocker("heat_not_passed", _("%(use)s: heat %(name)s lacks a test result.") % named, *where)

    for limit, approval in steel_approvals(casefile).items():
        if not approval.is_approved:
            message = _("Steel %(steel)s needs the engineer's approval: %(status)s.")
            message %= {"steel": limit, "status": approval.status.label}
            page = ("approval", approval.request.pk) if approval.request else ("grade-limit-submit", limit.pk)
            yield Blocker("steel_not_approved", message, casefile.clauses.steel, page)


def steel_approvals(casefile: Casefile) -> dict[GradeLimit, Approval]:
    """Of the isolator's steels that its standard does not list."""
    heats = [each.heat for each in casefile.making.run.materials.all() if each.heat] if casefile.making else []
    return dict(filter(None, (casefile.materials.steel.awaited(casefile.project, heat) for heat in heats)))
