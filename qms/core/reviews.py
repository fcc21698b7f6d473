"""A change of evidence can alter verdicts, lots and releases, which live in higher apps.

Those apps register a reviewer. A service that changes evidence calls `review_isolators` in its own transaction, so
no commit leaves an isolator's status behind its evidence.
"""

from collections.abc import Callable

from django.db.models import Q

from qms.core.actors import Actor

Reviewer = Callable[[Actor, Q], None]

_reviewers: list[Reviewer] = []


def register_reviewer(reviewer: Reviewer) -> None:
    _reviewers.append(reviewer)


def review_isolators(actor: Actor, which: Q) -> None:
    """`which` is a filter on isolators."""
    for reviewer in _reviewers:
        reviewer(actor, which)


def review_project(actor: Actor, project_id: int) -> None:
    review_isolators(actor, Q(specification__project_id=project_id))
