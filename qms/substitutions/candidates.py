"""Comparing earlier type tests with a specification, and ranking them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from calcs.checks import Check, Verdict, overall
from calcs.design import parse_specification
from calcs.standards import STANDARDS
from calcs.substitution import Comparer, Condition, Rule, compare, piece_shortfalls, shortfalls
from calcs.substitution.coverage import BY_PIECE
from calcs.text import Text, text
from calcs.type_tests import Subject, Terms
from qms.core.errors import Invalid
from qms.specifications.models import Specification, TypeTestReport
from qms.specifications.selectors import Readiness, readiness_of
from qms.substitutions.cases import REPORT_RELATED, Case, cases_of
from qms.substitutions.selectors import rule_in_use
from qms.type_tests.models import ItemResult, Report

MOST_ELIGIBLE, MOST_NEAR_MISSES = 20, 10

Tests = Mapping[str, Sequence[Mapping[str, Any]]]  # by item


@dataclass(frozen=True)
class Candidate:
    case: Case
    conditions: Sequence[Condition]
    items: list[str]  # required, and proved by the report
    left_out: dict[str, Text]  # the other required items, each with the reason
    gained: list[str]  # of `items`, those that nothing approved covers yet

    @property
    def report(self) -> TypeTestReport:
        return self.case.report

    @property
    def verdict(self) -> Verdict:
        return overall(each.check for each in self.conditions)

    @property
    def is_eligible(self) -> bool:
        return self.verdict.is_acceptable

    @property
    def unmet(self) -> list[Condition]:
        return [each for each in self.conditions if not each.check.verdict.is_acceptable]

    @property
    def warnings(self) -> list[Condition]:
        return [each for each in self.conditions if each.check.verdict is Verdict.WARNING]

    @property
    def rank(self) -> tuple[float, ...]:
        """The fewest unmet conditions, most items gained, fewest warnings, nearest sizes, and then the newest."""
        bands = (each.check for each in self.conditions if each.check.low is not None and each.check.high is not None)
        distance = sum(check.utilisation or 0 for check in bands)
        return len(self.unmet), -len(self.gained), len(self.warnings), distance, -self.report.pk


@dataclass(frozen=True)
class Search:
    rule: Rule
    lacking: list[str]
    searched: int
    eligible: list[Candidate]
    near_misses: list[Candidate]


def rule_for(specification: Specification, chosen: str = "") -> Rule:
    """With none chosen: the one that the project already uses, or else its standard's."""
    allowed = specification.project.rules.substitution
    rules = {rule.id: rule for rule in allowed.rules}
    chosen = chosen or rule_in_use(specification.project_id) or (allowed.own.id if allowed.own else "")
    if chosen not in rules:
        raise Invalid(_("Choose one of this project's rules: %(rules)s.") % {"rules": ", ".join(rules)}, field="rule")
    return rules[chosen]


def search(specification: Specification, rule: Rule) -> Search:
    """Among the approved, standing type tests of the same kind of isolator, in every project."""
    readiness = readiness_of([specification.pk])[specification.pk]
    reports = TypeTestReport.objects.standing().filter(
        specification__revision__definition__kind=specification.revision.kind, failed_items=[]
    )
    reports = reports.exclude(specification=specification).select_related(*REPORT_RELATED)
    cases = [case for case in cases_of([(readiness.specification, each) for each in reports]) if case.is_approved]
    ranked = sorted(_candidates(readiness, cases, rule), key=lambda candidate: candidate.rank)
    return Search(
        rule,
        [item.id for item in readiness.unapproved_items],
        len(ranked),
        [each for each in ranked if each.is_eligible][:MOST_ELIGIBLE],
        [each for each in ranked if not each.is_eligible][:MOST_NEAR_MISSES],
    )


def candidate_of(specification: Specification, report: TypeTestReport, rule: Rule) -> Candidate:
    """From both as they are stored now."""
    readiness = readiness_of([specification.pk])[specification.pk]
    report = TypeTestReport.objects.select_related(*REPORT_RELATED).get(pk=report.pk)
    return _candidates(readiness, cases_of([(readiness.specification, report)]), rule)[0]


def _candidates(readiness: Readiness, cases: Sequence[Case], rule: Rule) -> list[Candidate]:
    tests = _tests_of([case.report.pk for case in cases])
    required, lacking = [item.id for item in readiness.required_items], {i.id for i in readiness.unapproved_items}
    return [_candidate(case, rule, required, lacking, tests.get(case.report.pk, {})) for case in cases]


def _candidate(case: Case, rule: Rule, required: Sequence[str], lacking: set[str], tests: Tests) -> Candidate:
    new, tested = _subject(case.basis["new"]), _subject(case.basis["tested"])
    reasons = dict.fromkeys(case.failed_items, text("It stands failed in another type test of one of the designs."))
    if tested.standard == new.standard:
        reasons |= shortfalls(tested, new) | piece_shortfalls(tests, new, rule)
    reasons |= {
        item: text("The report does not cover it.") for item in required if item not in case.report.passed_items
    }
    items = [item for item in required if item not in reasons]
    gained = [item for item in items if item in lacking]
    conditions = (
        *compare(tested.isolator, new.isolator, rule),
        *_terms(tested, new, rule),
        *_standing(case, rule, has_gain=bool(gained)),
    )
    return Candidate(case, conditions, items, {item: reasons[item] for item in required if item in reasons}, gained)


def _subject(side: Any) -> Subject:
    specification = parse_specification({"code": "-", **side["definition"]})
    return Subject(specification.standard, specification, Terms(**side["terms"]))


def _terms(tested: Subject, new: Subject, rule: Rule) -> Iterator[Condition]:
    """An item that has passed met its own standard's limits, at its own project's frequency."""
    by, names = Comparer(rule.clause), (STANDARDS[each.standard].name for each in (tested, new))
    yield by.same("standard", text("Standard that the items are judged by"), next(names), next(names))
    frequencies = tested.terms.frequency_hz, new.terms.frequency_hz
    yield by.same("frequency_hz", text("Isolation frequency (Hz)"), *frequencies, otherwise=Verdict.WARNING)
    if new.edition.substitution.own is None:
        note = text("We hold no rule for this standard. By approving, the engineer names %(rule)s.", rule=rule.name)
        yield Condition(
            Check("named_rule", text("Rule named by the engineer"), rule.clause, Verdict.WARNING, note=note)
        )


def _standing(case: Case, rule: Rule, *, has_gain: bool) -> Iterator[Condition]:
    for id, title, is_met, note in (
        ("approved", text("The earlier test is approved"), case.is_approved, text("It has no standing approval.")),
        (
            "unfailed",
            text("No failure stands against it"),
            not case.has_failed,
            text("Its specification or one of its compounds has failed a type test."),
        ),
        ("gain", text("It covers a missing item"), has_gain, text("It proves nothing that is still missing.")),
    ):
        yield Condition(
            Check(id, title, rule.clause, Verdict.PASS if is_met else Verdict.FAIL, note=None if is_met else note)
        )


def _tests_of(report_ids: Collection[int]) -> dict[int, Tests]:
    """By report, for those that a programme made."""
    made = Report.objects.filter(submission__attached__in=report_ids).values_list("submission__attached", "result_ids")
    results = ItemResult.objects.filter(
        basis__programme__reports__submission__attached__in=report_ids, item__in=BY_PIECE
    )
    rows = results.values_list("pk", "item", "tests")
    found = {pk: (item, [each["test"] for each in tests]) for pk, item, tests in rows}
    return {pk: dict(found[each] for each in result_ids if each in found) for pk, result_ids in made}
