"""A change of evidence can alter verdicts, lots and releases, which live in higher apps.

Those apps register a reviewer. A service that changes evidence calls `review_isolators` in its own transaction, so
no commit leaves an isolator's status behind its evidence.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db.models import Q

from qms.core.actors import Actor

Reviewer = Callable[[Actor, Q], None]

_reviewers: list[tuple[Reviewer, bool]] = []
_project_reviewers: list[Callable[[Actor, int], None]] = []
_material_reviewers: list[Callable[[Actor, str, int], None]] = []
_owed: ContextVar[list[tuple[Q, bool]] | None] = ContextVar("owed_reviews", default=None)


def register_material_reviewer(reviewer: Callable[[Actor, str, int], None]) -> None:
    _material_reviewers.append(reviewer)


def register_project_reviewer(reviewer: Callable[[Actor, int], None]) -> None:
    _project_reviewers.append(reviewer)


def register_reviewer(reviewer: Reviewer, *, sets_status: bool = False) -> None:
    _reviewers.append((reviewer, sets_status))


def review_isolators(actor: Actor, which: Q, *, keeps_status: bool = False) -> None:
    """`which` filters isolators. `keeps_status` spares the gate, for a change that can neither hold nor clear."""
    if (owed := _owed.get()) is not None:
        owed.append((which, keeps_status))
        return
    for reviewer, sets_status in _reviewers:
        if not (keeps_status and sets_status):
            reviewer(actor, which)


@contextmanager
def owing_reviews() -> Iterator[list[tuple[Q, bool]]]:
    """Lists each `which` and `keeps_status` instead of reviewing. The caller must review them in the same write."""
    owed: list[tuple[Q, bool]] = []
    outer = _owed.set(owed)
    try:
        yield owed
    finally:
        _owed.reset(outer)


def review_material(actor: Actor, kind: str, pk: int) -> None:
    """After a change of the tests of a "batch" or a "heat"."""
    for reviewer in _material_reviewers:
        reviewer(actor, kind, pk)
    review_isolators(actor, Q(**{f"makings__run__materials__{kind}_id": pk}))


def review_project(actor: Actor, project_id: int) -> None:
    for reviewer in _project_reviewers:
        reviewer(actor, project_id)
    review_isolators(actor, Q(specification__project_id=project_id))
