"""Assessing a lot from its evidence, inside a write."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from calcs.checks import Verdict
from calcs.routine import TEST_PROPERTIES
from calcs.sampling import Assessment, Unit, assess_lot, plan_rounds
from qms.audit import trail
from qms.audit.models import Retraction
from qms.core.actors import Actor
from qms.core.hashing import plain
from qms.laboratory.models import RoutineTest
from qms.laboratory.selectors import routine_states
from qms.lots import site
from qms.lots.models import FailedMean, FrozenLadder, Lot, LotState
from qms.lots.selectors import counted_before, ladder_now
from qms.nonconformances.models import Scrapping
from qms.orders.models import Isolator
from qms.orders.statuses import update_isolators
from qms.projects.models import Importance
from qms.specifications.criteria import bases_of
from qms.specifications.models import Specification

DesignValues = Mapping[str, Mapping[str, float]]


def reassess(actor: Actor, lot: Lot) -> bool:
    """Renew a drawn lot's state. True if what releases rest on has changed, in this lot or a later one."""
    evidence = _Evidence(lot)
    importance = _ladder(actor, lot, has_tests=any(state.trials for state in evidence.states.values()))
    counts = Counter(unit.design for unit in evidence.units if not unit.always_drawn)
    earlier = Counter(lot.draw.earlier) & counted_before(lot) if lot.draw.earlier else {}
    plan = plan_rounds(importance, counts, earlier) if counts else [{}]
    assessment = _judge(actor, lot, evidence, plan)
    if not evidence.untestable.keys().isdisjoint(assessment.to_test):
        evidence.units = [evidence.untestable.get(unit.serial, unit) for unit in evidence.units]
        assessment = _judge(actor, lot, evidence, plan)

    stored = assessment.to_json()
    drawn = {serial for each in assessment.rounds for serial in each.serials}
    pending = {isolator.serial for isolator in evidence.isolators if evidence.states[isolator.pk].pending}
    state = LotState(
        lot=lot,
        importance=importance,
        plan=plan,
        stored_rounds=stored["rounds"],
        round_count=len(assessment.rounds),
        stored_means=stored["means"],
        size=Counter(unit.design for unit in evidence.units),
        counted=Counter(unit.design for unit in evidence.units if unit.serial in drawn and not unit.is_lost),
        has_pending_tests=bool(pending),
        is_settling=bool(assessment.to_test) and pending.issuperset(assessment.to_test),
        **{name: stored[name] for name in ("status", "to_test", "accepted_designs", "drawn", "tested", "testable")},
    )
    before = LotState.objects.filter(lot=lot).first()
    if lot.is_site:
        state.is_settling &= site.may_settle(before, state)
    state.save()
    if before is None or _outcome(before) != _outcome(state):
        trail.record("lot.assessed", actor, lot, before=_outcome(before) if before else {}, after=_outcome(state))

    has_changed = before is not None and _bearing_on_release(before) != _bearing_on_release(state)
    if lot.is_site:
        site.hand_to_laboratory(actor, lot, evidence.isolators, drawn)
        return site.keep_failure(actor, lot, before, state) or has_changed
    for action, is_drawn in (("isolator.drawn", True), ("isolator.undrawn", False)):
        changed = [u for u in evidence.isolators if (u.serial in drawn) is is_drawn and u.is_drawn is not is_drawn]
        update_isolators(action, actor, changed, is_drawn=is_drawn)
    return has_changed


class _Evidence:
    def __init__(self, lot: Lot) -> None:
        by_serial = {isolator.serial: isolator for isolator in lot.isolators}
        always_drawn = set(lot.members.filter(always_drawn=True).values_list("isolator_id", flat=True))
        self.isolators = [by_serial[serial] for serial in lot.draw.serials]
        rules = lot.project.rules
        ids = {isolator.specification_id for isolator in self.isolators}
        designs = {s.pk: str(s) for s in Specification.objects.filter(pk__in=ids).select_related("revision")}
        self.states = routine_states(self.isolators, dict.fromkeys(ids, rules), on_site=lot.is_site)
        causes = dict(Scrapping.objects.filter(isolator__in=lot.isolators).values_list("isolator", "unrelated_cause"))

        self.units: list[Unit] = []
        # A scrapping after shipment changes nothing in the factory's lot, until that needs a test of the unit.
        self.untestable: dict[str, Unit] = {}
        self.mean_test_ids: dict[str, list[int]] = {design: [] for design in designs.values()}
        for isolator in self.isolators:
            state, design = self.states[isolator.pk], designs[isolator.specification_id]
            trial = state.for_mean
            if trial:
                self.mean_test_ids[design].append(trial.test.pk)
            unit = Unit(
                serial=isolator.serial,
                design=design,
                outcome=state.outcome,
                values=trial.result.corrected if trial and trial.result else {},
                scrapped=isolator.pk in causes,
                excused=causes.get(isolator.pk) is not None,
                always_drawn=isolator.pk in always_drawn,
            )
            if unit.scrapped and isolator.status == Isolator.Status.SHIPPED and not lot.is_site:
                if unit.is_lost:
                    self.untestable[unit.serial] = unit
                unit = replace(unit, scrapped=False, excused=False)
            self.units.append(unit)

        criteria = {designs[pk]: basis.criteria for pk, basis in bases_of(ids).items()}
        self.design_values = {
            design: {key: each.design_values[key] for key in TEST_PROPERTIES["shear"] if key in each.design_values}
            for design, each in criteria.items()
        }
        # Classes differ only while a change of class waits for approval. Then the tighter holds.
        classes = {each.tolerance_class for each in criteria.values()} or {lot.project.tolerance_class}
        self.percent = min(rules.routine.tolerances(name)[1] for name in classes)  # type: ignore[index]


def _ladder(actor: Actor, lot: Lot, *, has_tests: bool) -> str:
    present = ladder_now(lot.project)
    frozen = FrozenLadder.objects.filter(lot=lot).first()
    if frozen is None and has_tests:
        trail.add("lot.ladder_frozen", actor, FrozenLadder(lot=lot, importance=present))
    return max(present, frozen.importance if frozen else present, key=Importance.values.index)


def _judge(actor: Actor, lot: Lot, evidence: _Evidence, plan: Sequence[Mapping[str, int]]) -> Assessment:
    failures = _standing_failed_means(lot)

    def assess(design_values: DesignValues, percent: float) -> Assessment:
        return assess_lot(
            evidence.units,
            plan,
            design_values=design_values,
            global_percent=percent,
            clause=lot.clause,
            rounds_failed_on_mean={failure.round for failure in failures if failure.round},
        )

    assessment = assess(evidence.design_values, evidence.percent)
    failures += _keep_failed_means(actor, lot, evidence, assessment, failures)
    for failure in failures:
        design_values = {**evidence.design_values, **failure.design_values}
        if (design_values, failure.percent) != (evidence.design_values, evidence.percent):
            assessment = _held_to(assessment, assess(design_values, failure.percent), list(failure.design_values))
    return assessment


def _standing_failed_means(lot: Lot) -> list[FailedMean]:
    failures = list(FailedMean.objects.filter(lot=lot).order_by("pk"))
    voids = Retraction.objects.filter(
        kind=Retraction.Kind.VOIDED,
        record_type=RoutineTest._meta.label_lower,
        record_id__in=[pk for failure in failures for pk in failure.test_ids],
    )
    voided = set(voids.values_list("record_id", flat=True))
    return [failure for failure in failures if voided.isdisjoint(failure.test_ids)]


def _keep_failed_means(
    actor: Actor, lot: Lot, evidence: _Evidence, assessment: Assessment, known: Sequence[FailedMean]
) -> list[FailedMean]:
    failing = [d for d, checks in assessment.means.items() if any(check.verdict is Verdict.FAIL for check in checks)]
    known_rounds = {failure.round for failure in known}
    wanted: list[tuple[int | None, list[str]]] = [
        (each.number, failing or list(evidence.design_values))
        for each in assessment.rounds
        if each.failed_on_mean and each.number not in known_rounds
    ]
    if assessment.status == LotState.Status.WAITING:
        limits_known = [(d, values, f.percent) for f in known for d, values in f.design_values.items()]
        wanted += [(None, [d]) for d in failing if (d, evidence.design_values[d], evidence.percent) not in limits_known]
    failures = (
        FailedMean(
            lot=lot,
            round=number,
            design_values={design: evidence.design_values[design] for design in designs},
            percent=evidence.percent,
            test_ids=[pk for design in designs for pk in evidence.mean_test_ids[design]],
        )
        for number, designs in wanted
    )
    return [trail.add("lot.mean_failed", actor, failure) for failure in failures]


def _held_to(assessment: Assessment, earlier: Assessment, designs: Sequence[str]) -> Assessment:
    """Keep back those of `designs` that the limits under which they failed still do not accept."""
    held = [d for d in designs if d in assessment.accepted_designs and d not in earlier.accepted_designs]
    if not held:
        return assessment
    if earlier.to_test:
        return replace(earlier, accepted_designs=())
    return replace(
        assessment,
        status=LotState.Status.WAITING.value,
        accepted_designs=tuple(design for design in assessment.accepted_designs if design not in held),
        means={**assessment.means, **{design: earlier.means[design] for design in held}},
    )


def _outcome(state: LotState) -> dict[str, Any]:
    rounds = [each["status"] for each in state.stored_rounds]
    named = {name: getattr(state, name) for name in ("status", "importance", "accepted_designs", "drawn")}
    return plain(named | {"rounds": rounds})


def _bearing_on_release(state: LotState) -> tuple[Any, ...]:
    return state.accepted_designs, dict(state.counted), state.tested, state.testable, state.is_settling
