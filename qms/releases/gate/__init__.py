"""The release gate: what keeps an isolator from shipping. Pages, API, release and shipment all ask here."""

from collections.abc import Iterable
from dataclasses import dataclass

from qms.orders.models import Isolator
from qms.releases.gate.blockers import Blocker
from qms.releases.gate.casefiles import Casefile, casefiles_of
from qms.releases.gate.materials import material_blockers
from qms.releases.gate.site import SiteBlockers
from qms.releases.gate.specification import specification_blockers
from qms.releases.gate.type_tests import TypeTestBlockers
from qms.releases.gate.unit import scrapped_blocker, unit_blockers

__all__ = ["Blocker", "Casefile", "Ruling", "release_blockers", "rulings_of", "specification_blockers"]


@dataclass(frozen=True)
class Ruling:
    casefile: Casefile
    blockers: list[Blocker]


def rulings_of(isolators: Iterable[Isolator]) -> dict[int, Ruling]:
    """By isolator id, in a number of queries that does not grow with the isolators."""
    of_specification: dict[int, list[Blocker]] = {}
    of_run: dict[int, list[Blocker]] = {}
    rulings = {}
    casefiles = casefiles_of(list(isolators))
    type_tests, site = TypeTestBlockers(casefiles), SiteBlockers(casefiles)
    for casefile in casefiles:
        isolator, making = casefile.isolator, casefile.making
        if isolator.specification_id not in of_specification:
            of_specification[isolator.specification_id] = list(specification_blockers(casefile.readiness))
            of_specification[isolator.specification_id] += type_tests.of_specification(casefile)
        if making and making.run_id not in of_run:
            of_run[making.run_id] = list(material_blockers(casefile, making.run))
        blockers = [*of_specification[isolator.specification_id], *(of_run[making.run_id] if making else ())]
        blockers += [*type_tests.of_unit(casefile), *site.of_unit(casefile), *unit_blockers(casefile)]
        if isolator.status == Isolator.Status.SCRAPPED:
            blockers = [scrapped_blocker(casefile)]
        rulings[isolator.pk] = Ruling(casefile, blockers)
    return rulings


def release_blockers(isolator: Isolator) -> list[Blocker]:
    return rulings_of([isolator])[isolator.pk].blockers
