from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.core.actors import READERS, Role
from qms.core.languages import cited
from qms.core.pages import Column, DetailPage, Link, ListPage, Page, badge, link_to
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages.display import STAGES, links_to_record
from qms.laboratory.selectors import RoutineState, routine_states
from qms.lots.due import outside_lots, outside_site_lots
from qms.lots.models import SITE_STANDARD, Lot, LotState
from qms.lots.site import members_of
from qms.orders.models import Isolator
from qms.production.pages.bases import badges, counts_by_project, page_of, query_link, status_badges
from qms.projects.models import Importance
from qms.projects.pages import project_filter

MOST_TO_TEST = 30
ROUND_BADGES = {"open": ("testing", _("Under way")), "passed": ("pass", _("Passed")), "failed": ("fail", _("Failed"))}


def lot_badge(lot: Lot) -> SafeString:
    if not hasattr(lot, "state"):
        return badge("drawing", gettext("Being drawn"))
    status = LotState.Status(lot.state.status)
    failed = is_failing_on_site(lot) and badge("fail", gettext("Failed on site"))
    return badges([failed, badge("held" if status == LotState.Status.WAITING else status, status.label)])


def is_failing_on_site(lot: Lot) -> bool:
    return lot.is_site and hasattr(lot, "site_failure") and lot.state.status != LotState.Status.ACCEPTED


def lot_totals(lot: Lot) -> dict[str, int]:
    names = ("size", "drawn", "tested") if hasattr(lot, "state") else ()
    return {name: sum(getattr(lot.state, name).values()) for name in names}


def _total(name: str) -> Any:
    return lambda lot: lot_totals(lot).get(name)


class Lots(ListPage):
    template_name = "lots/lots.html"
    roles = READERS
    section = "lots"
    model = Lot
    related = ("project", "state", "site_failure")
    empty_text = _("No lot has been closed yet.")
    columns = (
        Column(_("Lot")),
        Column(_("Tested for"), lambda lot: dict(STAGES)[str(lot.is_site)]),
        Column(_("Status"), lot_badge),
        Column(_("Round"), lambda lot: lot.state.round_count if hasattr(lot, "state") else None, is_number=True),
        Column(_("Isolators"), _total("size"), is_number=True),
        Column(_("Drawn"), _total("drawn"), is_number=True),
        Column(_("Tested"), _total("tested"), is_number=True),
        Column(_("Closed at"), "recorded_at"),
    )

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().defer(*(f"state__{name}" for name in LotState.BULKY_FIELDS))

    def get_filters(self) -> dict[str, Filter]:
        return {
            "status": ChoiceFilter("state__status", label=_("Status"), choices=LotState.Status.choices),
            "stage": ChoiceFilter("is_site", label=_("Tested for"), choices=STAGES),
            "project": project_filter(self.actor),
        }

    def get_context(self) -> dict[str, Any]:
        if not self.actor.is_quality:
            return {}
        isolators = Isolator.objects.visible_to(self.actor)
        due_on_site = outside_site_lots(isolators.filter(specification__project__standard=SITE_STANDARD))
        return {
            "to_close": [
                (_("Made, and in no lot"), counts_by_project(outside_lots(isolators)), _("Close a lot"), "close-lot"),
                (
                    _("Shipped, and in no site lot"),
                    counts_by_project(due_on_site),
                    _("Close a site lot"),
                    "close-site-lot",
                ),
            ]
        }


@dataclass(frozen=True)
class Place:
    """A member's place in the draw."""

    number: int
    round: int | None
    isolator: Isolator
    tests: RoutineState

    @property
    def outcome(self) -> Any:
        if self.tests.outcome != "untested":
            return badge(*ROUND_BADGES[self.tests.outcome])
        if self.round is None:
            return gettext("Not drawn")
        if hasattr(self.isolator, "scrapping"):
            return badge("fail", gettext("Scrapped untested"))
        return badge("waiting", gettext("To test"))

    @property
    def test_links(self) -> list[Link]:
        return [Link(_test_name(trial.test), trial.test.get_absolute_url()) for trial in self.tests.trials]


def _test_name(test: RoutineTest) -> str:
    kind = test.get_kind_display()
    return gettext("%(kind)s (typed)") % {"kind": kind} if test.is_typed else kind


class LotDetail(DetailPage):
    template_name = "lots/lot.html"
    roles = READERS
    section = "lots"
    model = Lot
    related = ("project", "state", "draw", "site_failure", "recorded_by")

    @property
    def title(self) -> Any:
        return _("Site lot") if self.object.is_site else _("Lot")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_actions(self) -> Sequence[Link]:
        lot, state = self.object, getattr(self.object, "state", None)
        unreleased = lot.isolators.filter(
            Q(is_suspended=True, scrapping=None) if lot.is_site else Q(status=Isolator.Status.MADE)
        )
        may_test = state and state.to_test and not lot.is_site
        actions = [link_to(_("Upload rig files"), "rig-files-drop")] if may_test else []
        if state and state.accepted_designs and unreleased.exists():
            project = self.object.project.code
            actions.append(query_link(_("Release isolators"), "release", project=project, is_primary=True))
        return actions

    def get_context(self) -> dict[str, Any]:
        lot = self.object
        facts = [
            (_("Project"), lot.project),
            (_("Clause"), cited(lot.clause)),
            (_("Closed by"), lot.recorded_by),
            (_("Closed at"), lot.recorded_at),
        ]
        context = {"status": lot_badge(lot), "facts": facts}
        if not hasattr(lot, "state"):
            return context
        state = lot.state
        page = page_of(self.request, lot.draw.serials)
        places = self._places([*page, *state.to_test[:MOST_TO_TEST]])
        to_test = [places[serial] for serial in state.to_test[:MOST_TO_TEST]]
        is_whole = state.importance == Importance.SPECIAL
        facts.insert(1, (_("Sampling"), _("Every isolator") if is_whole else Importance(state.importance).label))
        return context | {
            "state": state,
            "is_failing": is_failing_on_site(lot),
            "lacks_laboratory": lot.is_site and not members_of(lot.project, Role.LABORATORY).exists(),
            "totals": lot_totals(lot),
            "rounds": [(each, badge(*ROUND_BADGES[each.status])) for each in state.rounds],
            "later_rounds": [(n, sum(r.values())) for n, r in enumerate(state.plan, start=1) if n > state.round_count],
            "designs": self._designs(state),
            "to_test": [(p, [] if lot.is_site else links_to_record(p.isolator, p.tests)) for p in to_test],
            "more_to_test": len(state.to_test) - len(to_test),
            "pending": [trial.test for place in to_test for trial in place.tests.pending][:3],
            "page": page,
            "places": [places[serial] for serial in page],
            "place_columns": [
                Column(_("Place"), "number"),
                Column(_("Serial"), "isolator"),
                Column(_("Design"), lambda place: str(place.isolator.specification)),
                Column(_("Round"), "round"),
                Column(_("Outcome"), "outcome"),
                Column(_("Tests"), "test_links"),
                Column(_("Status"), lambda place: status_badges(place.isolator)),
            ],
        }

    def _designs(self, state: LotState) -> list[dict[str, Any]]:
        means = state.means
        return [
            {"name": design, "means": means.get(design), "is_accepted": design in state.accepted_designs}
            | {name: getattr(state, name).get(design, 0) for name in ("size", "drawn", "tested")}
            for design in sorted(state.size)
        ]

    def _places(self, serials: Sequence[str]) -> dict[str, Place]:
        lot = self.object
        numbers = {serial: number for number, serial in enumerate(lot.draw.serials, start=1)}
        rounds = {serial: each.number for each in lot.state.rounds for serial in each.serials}
        members = Isolator.objects.filter(serial_key__in={serial.upper() for serial in serials})
        isolators = list(members.select_related("specification__revision", "scrapping"))
        standards = {each.specification_id: lot.project.rules for each in isolators}
        tests = routine_states(isolators, standards, on_site=lot.is_site)
        return {u.serial: Place(numbers[u.serial], rounds.get(u.serial), u, tests[u.pk]) for u in isolators}


class LotSerials(Page):
    """In alphabetical order, for the script that repeats the draw."""

    roles = READERS
    model = Lot

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        lines = (f"{serial}\n" for serial in sorted(self.object.isolators.values_list("serial", flat=True)))
        headers = {"Content-Disposition": 'attachment; filename="serials.txt"'}
        return HttpResponse("".join(lines), content_type="text/plain", headers=headers)


urlpatterns = [
    path("lots/<int:pk>/serials.txt", LotSerials.as_view(), name="lot-serials"),
    path("lots/", Lots.as_view(), name="lots"),
    path("lots/<int:pk>/", LotDetail.as_view(), name="lot"),
]
