"""What type testing in the factory holds against isolators, whether or not a report has been submitted."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from qms.releases.gate.blockers import Blocker, Effect
from qms.releases.gate.casefiles import Casefile
from qms.type_tests.models import item_label
from qms.type_tests.obstacles import obstacles_of, used_up_isolators


class TypeTestBlockers:
    def __init__(self, casefiles: Sequence[Casefile]) -> None:
        specifications = {casefile.readiness.specification for casefile in casefiles}
        self.obstacles = obstacles_of(specifications)
        revision_ids = {specification.pk: specification.revision_id for specification in specifications}
        self.used_up = used_up_isolators([casefile.isolator for casefile in casefiles], revision_ids)

    def of_specification(self, casefile: Casefile) -> Iterator[Blocker]:
        obstacles, clause = self.obstacles[casefile.isolator.specification_id], casefile.clauses.type_test
        for item, obstacle in {each.item: each for each in reversed(obstacles) if each.has_failed}.items():
            message = _("A type test has failed: %(item)s.") % {"item": item_label(item)}
            yield Blocker("type_test_failed", message, clause, obstacle.route, Effect.ADVERSE)
        if waiting := next((each for each in obstacles if not each.has_failed), None):
            message = _("A type test waits for its verdict.")
            yield Blocker("type_test_pending", message, clause, waiting.route, Effect.PENDING)

    def of_unit(self, casefile: Casefile) -> Iterator[Blocker]:
        if programme_id := self.used_up.get(casefile.isolator.pk):
            message = _("The isolator was taken to its limit, aged or damaged as a type-test piece.")
            page = ("type-programme", programme_id)
            yield Blocker("used_up_in_type_test", message, casefile.clauses.type_test, page, Effect.ADVERSE)
