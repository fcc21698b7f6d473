from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.urls import path
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import ChoiceFilter, Filter

from qms.core.actors import READERS
from qms.core.pages import Column, DetailPage, Link, ListPage, badge, link_to
from qms.laboratory.models import RoutineTest
from qms.laboratory.pages.display import links_to_record
from qms.laboratory.selectors import RoutineState, routine_states
from qms.lots.due import outside_lots
from qms.lots.models import Lot, LotState
from qms.orders.models import Isolator
from qms.production.pages.bases import counts_by_project, page_of, query_link, status_badges
from qms.projects.models import Importance
from qms.projects.pages import project_filter

MOST_TO_TEST = 30
ROUND_BADGES = {"open": ("testing", _("Open")), "passed": ("pass", _("Passed")), "failed": ("fail", _("Failed"))}


def lot_badge(lot: Lot) -> SafeString:
    if not hasattr(lot, "state"):
        return badge("drawing", gettext("Being drawn"))
    status = LotState.Status(lot.state.status)
    return badge("held" if status == LotState.Status.WAITING else status, status.label)


def _total(name: str) -> Any:
    return lambda lot: sum(getattr(lot.state, name).values()) if hasattr(lot, "state") else None


class Lots(ListPage):
    template_name = "lots/lots.html"
    roles = READERS
    section = "lots"
    model = Lot
    related = ("project", "state")
    empty_text = _("No lot has been closed yet.")
    columns = (
        Column(_("Lot")),
        Column(_("Status"), lot_badge),
        Column(_("Round"), lambda lot: lot.state.round_count if hasattr(lot, "state") else None, is_number=True),
        Column(_("Isolators"), _total("size"), is_number=True),
        Column(_("Drawn"), _total("drawn"), is_number=True),
        Column(_("Tested"), _total("tested"), is_number=True),
        Column(_("Closed"), "recorded_at"),
    )

    def get_queryset(self) -> QuerySet:
        return super().get_queryset().defer(*(f"state__{name}" for name in LotState.BULKY_FIELDS))

    def get_filters(self) -> dict[str, Filter]:
        return {
            "status": ChoiceFilter("state__status", label=_("Status"), choices=LotState.Status.choices),
            "project": project_filter(self.actor),
        }

    def get_context(self) -> dict[str, Any]:
        waiting = outside_lots(Isolator.objects.visible_to(self.actor))
        return {"to_close": counts_by_project(waiting) if self.actor.is_quality else []}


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
        if self.isolator.status == Isolator.Status.SCRAPPED:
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
    related = ("project", "state", "draw", "recorded_by")
    title = _("Lot")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.project]

    def get_actions(self) -> Sequence[Link]:
        state = getattr(self.object, "state", None)
        unreleased = self.object.members.filter(isolator__status=Isolator.Status.MADE)
        actions = [link_to(_("Upload rig files"), "rig-files-drop")] if state and state.to_test else []
        if state and state.accepted_designs and unreleased.exists():
            project = self.object.project.code
            actions.append(query_link(_("Release isolators"), "release", project=project, is_primary=True))
        return actions

    def get_context(self) -> dict[str, Any]:
        lot = self.object
        facts = [
            (_("Project"), lot.project),
            (_("Clause"), lot.project.rules.sampling.clause),
            (_("Closed by"), lot.recorded_by),
            (_("Closed"), lot.recorded_at),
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
            "totals": {name: _total(name)(lot) for name in ("size", "drawn", "tested")},
            "rounds": [(each, badge(*ROUND_BADGES[each.status])) for each in state.rounds],
            "later_rounds": [(n, sum(r.values())) for n, r in enumerate(state.plan, start=1) if n > state.round_count],
            "designs": self._designs(state),
            "to_test": [(place, links_to_record(place.isolator, place.tests)) for place in to_test],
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
        isolators = list(members.select_related("specification__revision"))
        tests = routine_states(isolators, {each.specification_id: lot.project.rules for each in isolators})
        return {u.serial: Place(numbers[u.serial], rounds.get(u.serial), u, tests[u.pk]) for u in isolators}


urlpatterns = [
    path("lots/", Lots.as_view(), name="lots"),
    path("lots/<int:pk>/", LotDetail.as_view(), name="lot"),
]
