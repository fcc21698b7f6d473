"""What a release rests on, as it is stored with the release."""

from collections.abc import Mapping
from typing import Any

from qms.releases.gate import Casefile
from qms.releases.gate.materials import steel_approvals

Proof = dict[str, list[int]]


def proof_of(casefile: Casefile) -> Proof:
    """The ids of the records that speak for an isolator now. A release lasts while all of its own are among them."""
    readiness, making = casefile.readiness, casefile.making
    approvals = [readiness.approval, *(approval for _report, approval in readiness.reports)]
    approvals += [substitute.approval for substitute in readiness.substitutes]
    approvals += steel_approvals(casefile).values()
    decisions = [approval.given for approval in approvals if approval.is_approved]
    decisions += [approval.given for _programme, approval in readiness.programmes]  # an earlier edition too
    materials = making.run.materials.all() if making else ()
    batches, heats = {m.batch_id for m in materials if m.batch_id}, {m.heat_id for m in materials if m.heat_id}
    findings = [finding for state in casefile.inspections.values() for finding in state.findings]
    return {
        "decisions": [decision.pk for decision in decisions if decision],
        "makings": [making.pk] if making else [],
        "batch_tests": sorted(test.pk for pk in batches for test in casefile.materials.trusted_tests(pk)),
        "heat_tests": sorted(test.pk for pk in heats for test in casefile.materials.heat_tests[pk]),
        "inspection_results": [finding.result.pk for finding in findings if finding.result and finding.is_accepted],
        "concessions": [decision.pk for decision in casefile.nonconformances.concessions],
        "routine_results": [trial.result.pk for trial in casefile.routine.trials if trial.result and trial.has_passed],
    }


def still_holds(proof: Mapping[str, list[int]], casefile: Casefile) -> bool:
    present = proof_of(casefile)
    return all(set(ids) <= set(present[name]) for name, ids in proof.items())


def proof_for_release(casefile: Casefile) -> Proof:
    """Only the inspections and tests that count for each kind, and no superseded edition of the quality programme."""
    proof, passes = proof_of(casefile), [state.passed for state in casefile.inspections.values()]
    outdated = {a.given.pk for _programme, a in casefile.readiness.programmes if a.given and not a.is_approved}
    return proof | {
        "decisions": [pk for pk in proof["decisions"] if pk not in outdated],
        "inspection_results": [each.result.pk for each in passes if each and each.result],
        "routine_results": [trial.result.pk for trial in casefile.routine.passed.values() if trial.result],
    }


def particulars_of(casefile: Casefile, *, manufacturer: str, order: str, released_by: str) -> dict[str, Any]:
    """For an isolator that has no blockers."""
    assert casefile.cover is not None
    assert casefile.cover.state is not None
    project, state, design = casefile.project, casefile.cover.state, casefile.design
    return {
        "manufacturer": manufacturer,
        "project": project.name,
        "customer": project.customer,
        "language": project.certificate_language,
        "order": order,
        "released_by": released_by,
        "lot": {
            "id": state.lot_id,
            "size": state.size[design],
            "tested": state.tested[design],
            "rounds": state.round_count,
            "means": state.stored_means[design],
        },
    }
