"""Which isolators a batch, heat, mould or instrument reached. Only records that stand count."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Count, Q, TextChoices
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.errors import Invalid
from qms.inspections.models import Inspection
from qms.instruments.models import Instrument, Use
from qms.laboratory.models import RoutineTest
from qms.lots.models import Member, SiteMember
from qms.materials.models import Batch, BatchTest, Heat
from qms.orders.models import Isolator
from qms.overview.recall.moulds import Mould
from qms.production.models import Making, Material, Run
from qms.projects.models import Project
from qms.specifications.models import Specification
from qms.substitutions.models import Substitution
from qms.type_tests.models import Programme, Record

Status = Isolator.Status
Source = Batch | Heat | Mould | Instrument

KINDS: dict[type, str] = {Batch: "batch", Heat: "heat", Mould: "mould", Instrument: "instrument"}
KIND_LABELS = {"batch": _("Batch"), "heat": _("Heat"), "mould": _("Mould"), "instrument": _("Instrument")}
IS_SHIPPED = Q(status=Status.SHIPPED, scrapping=None)
IS_FREE = Q(status__in=[Status.MADE, Status.RELEASED]) | (IS_SHIPPED & Q(is_suspended=False))


class Way(TextChoices):
    """How a source reached an isolator."""

    INNER = "inner", _("Inner rubber")
    COVER = "cover", _("Cover rubber")
    SHIM = "shim", _("Shims")
    FLANGE = "flange", _("Flanges")
    MOULD = "mould", _("Mould")
    INSPECTION = "inspection", _("Inspection")
    ROUTINE_TEST = "routine_test", _("Routine test")
    LOT = "lot", _("Sample of its lot")
    SITE_LOT = "site_lot", _("Sample of its site lot")
    BATCH_TEST = "batch_test", _("Batch test")
    TYPE_TEST = "type_test", _("Type test")


@dataclass(frozen=True)
class ProjectShare:
    """One project's isolators in a recall. `free` ones are neither held, suspended nor scrapped."""

    code: str
    name: str
    total: int
    shipped: int
    scrapped: int
    free: int

    @property
    def in_factory(self) -> int:
        return self.total - self.shipped - self.scrapped


@dataclass(frozen=True)
class Recall:
    """`since` and `until` are days of measuring for an instrument, and of curing otherwise."""

    source: Source
    since: date | None = None
    until: date | None = None
    project: Project | None = None

    def __post_init__(self) -> None:
        if self.since and self.until and self.until < self.since:
            raise Invalid(gettext("The last day is before the first."), field="until")

    @property
    def kind(self) -> str:
        return KINDS[type(self.source)]

    @property
    def is_of_whole_material(self) -> bool:
        return isinstance(self.source, Batch | Heat) and not (self.since or self.until or self.project)

    def isolators(self) -> Any:
        first, *others = self._ids_by_way.values()
        return self._in_project().filter(pk__in=first.union(*others) if others else first)

    def ways_of(self, isolator_ids: Collection[int]) -> dict[int, list[Way]]:
        ways = defaultdict(list)
        for way, ids in self._ids_by_way.items():
            for pk in set(ids.filter(isolator__in=isolator_ids).values_list("isolator", flat=True)):
                ways[pk].append(way)
        return ways

    def by_project(self) -> list[ProjectShare]:
        """Those with shipped isolators come first."""
        groups = self.isolators().values_list("specification__project__code", "specification__project__name")
        counted = groups.annotate(
            total=Count("pk"),
            shipped=Count("pk", filter=IS_SHIPPED),
            scrapped=Count("scrapping"),
            free=Count("pk", filter=IS_FREE),
        )
        return sorted((ProjectShare(*row) for row in counted), key=lambda share: (not share.shipped, share.code))

    def corrected_away(self) -> Any:
        """The isolators that were once logged with this batch, heat or mould, and no longer are."""
        if isinstance(self.source, Instrument):
            return Isolator.objects.none()
        once = Making.objects.filter(run__in=self._runs()).values("isolator")
        ever = Recall(self.source).isolators()
        return self._in_project().filter(pk__in=once).exclude(pk__in=ever)

    def _in_project(self) -> Any:
        return Isolator.objects.filter(specification__project=self.project) if self.project else Isolator.objects.all()

    @cached_property
    def _ids_by_way(self) -> dict[Way, Any]:
        if isinstance(self.source, Instrument):
            return _measured_with(self.source.uses.filter(self._days("used_on")))
        ways = {"batch": (Way.INNER, Way.COVER), "heat": (Way.SHIM, Way.FLANGE), "mould": (Way.MOULD,)}[self.kind]
        return {way: _made(run__in=self._runs(use=way.value)) for way in ways}

    def _runs(self, **use: str) -> Any:
        runs = Run.objects.filter(self._days("cured_at__date"))
        if isinstance(self.source, Mould):
            return runs.filter(mould__in=self.source.spellings)
        return runs.filter(pk__in=Material.objects.filter(**{self.kind: self.source}, **use).values("run"))

    def _days(self, column: str) -> Q:
        return Q(**{f"{column}__{side}": day for side, day in (("gte", self.since), ("lte", self.until)) if day})


def _made(**conditions: Any) -> Any:
    return Making.objects.standing().filter(**conditions).values("isolator")


def _measured_with(uses: Any) -> dict[Way, Any]:
    def records(model: Any) -> Any:
        return model.objects.standing().filter(pk__in=of_model(uses, model).values("record_id"))

    tested = Material.objects.filter(batch__in=records(BatchTest).values("batch"))
    type_tested = Isolator.objects.filter(specification__in=_specifications_resting_on(records(Record)))
    return {
        Way.INSPECTION: records(Inspection).values("isolator"),
        Way.ROUTINE_TEST: records(RoutineTest).values("isolator"),
        Way.LOT: _lot_mates(Member, records(RoutineTest).filter(is_site=False).values("isolator")),
        Way.SITE_LOT: _lot_mates(SiteMember, records(RoutineTest).filter(is_site=True).values("isolator")),
        Way.BATCH_TEST: _made(run__in=tested.values("run")),
        Way.TYPE_TEST: _made(isolator__in=type_tested),
    }


def _lot_mates(members: Any, isolators: Any) -> Any:
    """A test speaks for the whole lot, whose other isolators may ship untested."""
    return members.objects.filter(lot__in=members.objects.filter(isolator__in=isolators).values("lot")).values(
        "isolator"
    )


def of_model(uses: Any, model: Any) -> Any:
    return uses.filter(record_type=model._meta.label_lower)


def _specifications_resting_on(records: Any) -> Any:
    """By their own programme, or by a substitution of a programme's report."""
    own = Programme.objects.filter(
        Q(pk__in=records.values("programme"))
        | Q(specification__revision__compound__in=records.filter(item__startswith="inner.").values("compound"))
        | Q(specification__revision__cover_compound__in=records.filter(item__startswith="cover.").values("compound"))
    )
    borrowed = Substitution.objects.standing().filter(report__submission__report__programme__in=own)
    return own.values("specification").union(borrowed.values("specification"))


def _type_test_records(specification: Specification) -> Any:
    """The reverse of `_specifications_resting_on`."""
    borrowed = specification.substitutions.standing().values("report__submission__report__programme")
    programmes = Programme.objects.filter(Q(specification=specification) | Q(pk__in=borrowed))
    return Record.objects.filter(
        Q(programme__in=programmes)
        | Q(item__startswith="inner.", compound__in=programmes.values("specification__revision__compound"))
        | Q(item__startswith="cover.", compound__in=programmes.values("specification__revision__cover_compound"))
    )


@dataclass(frozen=True)
class Origin:
    way: Way
    source: Source
    source_id: int  # for a mould, of the run that names it

    @property
    def kind(self) -> str:
        return KINDS[type(self.source)]


def origins_of(isolator: Isolator) -> list[Origin]:
    """All that went into it or measured it. The recall of each lists it."""
    making = isolator.makings.standing().select_related("run").first()
    if making is None:
        return []
    run, materials = making.run, making.run.materials.select_related("batch", "heat")
    origins = [Origin(Way(each.use), each.source, each.source.pk) for each in materials]
    if run.mould.strip():
        origins.append(Origin(Way.MOULD, Mould((run.mould,)), run.pk))
    for way, records in (
        (Way.INSPECTION, isolator.inspections.all()),
        (Way.ROUTINE_TEST, isolator.routine_tests.all()),
        (Way.LOT, RoutineTest.objects.filter(is_site=False, isolator__in=_lot_mates(Member, [isolator]))),
        (Way.SITE_LOT, RoutineTest.objects.filter(is_site=True, isolator__in=_lot_mates(SiteMember, [isolator]))),
        (Way.BATCH_TEST, BatchTest.objects.filter(batch__in=materials.values("batch"))),
        (Way.TYPE_TEST, _type_test_records(isolator.specification)),
    ):
        uses = of_model(Use.objects, records.model).filter(record_id__in=records.standing())
        instruments = Instrument.objects.filter(pk__in=uses.values("instrument")).order_by("code")
        origins += [Origin(way, each, each.pk) for each in instruments]
    return origins
