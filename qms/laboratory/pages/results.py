from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, When
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from calcs.checks import Verdict
from qms.audit.models import VERDICT_CHOICES
from qms.core.actors import EVERYONE, READERS
from qms.core.pages import Column, DetailPage, Link, ListPage, link_to
from qms.files.pages import FilePage
from qms.instruments.uses import is_doubted
from qms.laboratory.double_shear import unapproved_specification_ids
from qms.laboratory.models import RoutineResult, RoutineTest
from qms.laboratory.pages import tables
from qms.laboratory.pages.display import STAGES, all_trials, corrected_values, links_to_record, trial_badges
from qms.laboratory.plots import loops_svg
from qms.laboratory.selectors import Trial, states_for_tester, trial_of
from qms.laboratory.shown import shown_result
from qms.laboratory.site import tests_on_site
from qms.nonconformances.pages import nonconformance_of
from qms.production.pages.bases import ISOLATOR_WITH_DESIGN, page_of, query_link
from qms.projects.pages import project_filter


def _with_verdict(tests: Any, _name: str, verdict: str) -> QuerySet:
    failures_first = Case(When(verdict=Verdict.FAIL.value, then=0), default=1)
    results = RoutineResult.objects.filter(test=OuterRef("pk")).order_by(failures_first, "-pk")
    tests = tests.standing().alias(verdict=Subquery(results.values("verdict")[:1]))
    paired = tests.exclude(partner=None).values_list("isolator__specification_id", flat=True)
    unapproved = Q(partner__isnull=False, isolator__specification_id__in=unapproved_specification_ids(set(paired)))
    acceptable = Q(verdict__in=[each.value for each in Verdict if each.is_acceptable])
    unproven = acceptable & (Q(is_doubted(RoutineTest)) | unapproved)
    return tests.filter(
        Q(verdict=verdict) | unproven if verdict == Verdict.INCOMPLETE else Q(verdict=verdict) & ~unproven
    )


class RoutineTests(ListPage):
    roles = EVERYONE
    section = "routine-tests"
    model = RoutineTest
    search_fields = ("isolator__serial", "laboratory")
    empty_text = _("No test has been recorded yet.")
    columns = (
        Column(_("Test"), "test"),
        Column(_("Verdict"), trial_badges),
        Column(_("Corrected values"), corrected_values),
        Column(_("Project"), "test.isolator.specification.project"),
        Column(_("Tested on"), "test.tested_on"),
    )

    def get_actions(self) -> Sequence[Link]:
        return [
            link_to(_("Upload rig files"), "rig-files-drop", is_primary=True),
            query_link(_("Isolators to test"), "isolators", work="to_test"),
            link_to(_("Rigs' profiles"), "rig-profiles"),
        ]

    def get_filters(self) -> dict[str, Filter]:
        return {
            "kind": ChoiceFilter(label=_("Kind"), choices=RoutineTest.Kind.choices),
            "stage": ChoiceFilter("is_site", label=_("Tested for"), choices=STAGES),
            "verdict": ChoiceFilter(label=_("Verdict"), choices=VERDICT_CHOICES, method=_with_verdict),
            "project": project_filter(self.actor, "isolator__specification__project"),
        }

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        tests = RoutineTest.objects.filter(pk__in=[test.pk for test in rows])
        return all_trials(tests.select_related("isolator__specification__project"))[::-1]


class RoutineTestDetail(DetailPage):
    template_name = "laboratory/test.html"
    roles = EVERYONE
    section = "routine-tests"
    model = RoutineTest
    related = (*ISOLATOR_WITH_DESIGN, "recorded_by", "file", "report")
    title = _("Routine test")

    @cached_property
    def trial(self) -> Trial:
        return trial_of(self.object)

    @cached_property
    def result(self) -> RoutineResult | None:
        """The one that counts. A record that no longer counts is not judged again, and shows its last."""
        return self.trial.result or (self.object.results.last() if self.object.retraction else None)

    def get_parents(self) -> Sequence[Any]:
        return [self.object.isolator]

    def get_actions(self) -> Sequence[Link]:
        test, isolator = self.object, self.object.isolator
        actions = []
        if test.is_site == tests_on_site(self.actor, isolator):
            actions = links_to_record(isolator, states_for_tester(self.actor, [isolator])[isolator.pk], is_primary=True)
        if not actions and (test.is_site or isolator.is_drawn) and self.actor.role in READERS:
            member = isolator.site_member if test.is_site else isolator.lot_member
            actions.append(link_to(_("Go to the lot"), "lot", member.lot_id, is_primary=True))
        if test.retraction:
            return actions
        may_correct = test.recorded_by_id == self.actor.user_id if self.actor.is_outsider else not test.is_site
        if isolator.has_been_made and may_correct:
            actions.append(link_to(_("Correct"), "routine-test-correct", test.pk))
        return [*actions, link_to(_("Void"), "routine-test-void", test.pk)]

    def get_context(self) -> dict[str, Any]:
        test, result = self.object, self.result
        nonconformance = nonconformance_of(test, self.actor)
        facts = tables.record_facts(test, self.actor)
        facts += [(_("Approved limits"), result.basis)] if result and self.actor.role in READERS else []
        facts += [(_("Nonconformance"), nonconformance)] if nonconformance else []
        others = test.results.exclude(pk=result.pk if result else 0).defer("cycles", "trace")
        context: dict[str, Any] = {
            "result": result and shown_result(result, self.trial, self.actor),
            "verdict": trial_badges(replace(self.trial, test=test, result=result)),
            "fault_id": self.trial.fault_id,
            "lacks_approval": self.trial.lacks_approval,
            "nonconformance": nonconformance,
            "facts": facts,
            "reading": tables.reading_facts(test, result),
            "other_results": [shown_result(other, self.trial, self.actor) for other in others],
        }
        if result:
            context["values"] = tables.value_table(test, result)
            context["page"] = page_of(self.request, result.cycles)
            context["cycle_columns"] = tables.cycle_columns(test, result)
        return context


class Plot(RoutineTestDetail):
    related = ()

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.result is None or not self.result.trace.get("all"):
            raise Http404
        return HttpResponse(loops_svg(self.result.trace, self.result.judged_cycle), content_type="image/svg+xml")


class RigFile(FilePage):
    roles = EVERYONE
    model = RoutineTest


class Report(RigFile):
    field = "report"


urlpatterns = [
    path("tests/", RoutineTests.as_view(), name="routine-tests"),
    path("tests/<int:pk>/", RoutineTestDetail.as_view(), name="routine-test"),
    path("tests/<int:pk>/loops.svg", Plot.as_view(), name="routine-test-plot"),
    path("tests/<int:pk>/file/", RigFile.as_view(), name="routine-test-file"),
    path("tests/<int:pk>/report/", Report.as_view(), name="routine-test-report"),
]
