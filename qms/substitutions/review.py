"""A substitution rests on records of other projects, so a review of those projects must reach its own."""

from django.db.models import Q

from qms.approvals.review import record_lapses
from qms.approvals.selectors import Status
from qms.core.actors import WORKER, Actor
from qms.core.reviews import review_isolators
from qms.designs.models import Revision
from qms.substitutions.selectors import substitutes_where


def review_borrowers(_actor: Actor, project_id: int) -> None:
    """Whatever can lapse a substitution shares a compound with it.

    The service acts in its own name: the actor may be another project's engineer, whom this one must not see.
    """
    revisions = Revision.objects.filter(specifications__project=project_id)
    sharing = Q()
    for own in ("compound", "cover_compound"):
        for other in ("compound", "cover_compound"):
            sharing |= Q(**{f"specification__revision__{own}__in": revisions.values(other)})
    lapsed = {
        each.record.specification
        for each in substitutes_where(sharing & ~Q(specification__project=project_id))
        if each.approval.status == Status.LAPSED and not hasattr(each.approval.request, "lapse")
    }
    for borrower_id in sorted({specification.project_id for specification in lapsed}):
        record_lapses(WORKER, borrower_id)
    if lapsed:
        review_isolators(WORKER, Q(specification__in=lapsed))
