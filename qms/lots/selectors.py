from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet

from calcs.sampling import minimums_shortfall
from calcs.text import Text
from qms.lots.due import outside_site_lots
from qms.lots.models import Lot, LotState, Member, SiteMember
from qms.orders.models import Isolator
from qms.projects.models import Importance, Project
from qms.specifications.selectors import may_sample


@dataclass(frozen=True)
class LotCover:
    """A lot, with the counts over it and the project's lots of its kind before it."""

    lot: Lot
    state: LotState | None  # None until the sample is drawn
    tested: Counter[str]
    testable: Counter[str]
    is_settling: bool  # one of these lots is

    def shortfall(self, design: str) -> Text | None:
        return minimums_shortfall(design, tested=self.tested, testable=self.testable)


def covers_of(isolator_ids: Iterable[int], *, on_site: bool = False) -> dict[int, LotCover]:
    """By isolator id, for those that are in a factory lot, or else in a site lot."""
    found = (SiteMember if on_site else Member).objects.filter(isolator_id__in=list(isolator_ids))
    members = list(found.values_list("isolator", "lot", "lot__project"))
    project_ids = {project_id for *_ids, project_id in members}
    lots = Lot.objects.filter(project_id__in=project_ids, is_site=on_site).order_by("pk")
    bulky = [f"state__{name}" for name in LotState.BULKY_FIELDS]
    covers: dict[int, LotCover] = {}
    newest: dict[int, LotCover] = {}
    for lot in lots.select_related("project", "state").defer(*bulky):
        state, before = getattr(lot, "state", None), newest.get(lot.project_id)
        tested, testable = Counter[str](state.tested if state else {}), Counter[str](state.testable if state else {})
        is_settling = bool(state and state.is_settling)
        if before:
            tested, testable = tested + before.tested, testable + before.testable
            is_settling |= before.is_settling
        covers[lot.pk] = newest[lot.project_id] = LotCover(lot, state, tested, testable, is_settling)
    return {isolator_id: covers[lot_id] for isolator_id, lot_id, _project_id in members}


def counted_before(lot: Lot) -> Counter[str]:
    """What the project's earlier lots of the same kind give towards its minimums, by design."""
    earlier = LotState.objects.filter(lot__in=lot.series, lot__lt=lot.pk)
    return sum(map(Counter, earlier.values_list("counted", flat=True)), Counter[str]())


def awaiting_lot(project: Project) -> QuerySet[Isolator]:
    """The project's isolators that are made and in no lot."""
    isolators = Isolator.objects.filter(specification__project=project, status__in=Isolator.IN_FACTORY)
    return isolators.filter(lot_member=None).order_by("pk")


def awaiting_site_lot(project: Project) -> QuerySet[Isolator]:
    """The project's isolators that are shipped and in no site lot."""
    return outside_site_lots(Isolator.objects.filter(specification__project=project)).order_by("pk")


def ladder_now(project: Project) -> str:
    """The importance whose ladder applies today. Without the engineer's agreement to sampling, every unit is tested."""
    return project.importance if may_sample(project) else Importance.SPECIAL.value
