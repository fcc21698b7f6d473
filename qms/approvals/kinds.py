"""What can be approved. The app that owns a subject declares its kind."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.db import models

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    from qms.projects.models import Project


def _own_warnings(content: Mapping[str, Any]) -> list[dict[str, Any]]:
    return content.get("warnings", [])


@dataclass(frozen=True)
class ApprovalKind:
    name: str
    label: "StrOrPromise"
    model: type[models.Model]
    project: Callable[[Any], "Project"]
    content: Callable[[Any], dict[str, Any]]  # all that the engineer is shown; any change to it lapses the approval
    require_ready: Callable[[Any], None]  # raises if the subject cannot be submitted or approved
    contents: Callable[[Collection[int]], dict[int, dict[str, Any]]]  # `content` by id, in a fixed number of queries
    meaning: "StrOrPromise" = ""  # tells the engineer what approving does
    warnings: Callable[[Any], list[dict[str, Any]]] = _own_warnings  # a content's checks that must be acknowledged
    facts: Callable[[Any], Mapping[str, Any]] | None = None  # a content's values by label, to show what has changed
    replaces: Callable[[Any], Iterable[int]] = lambda subject: ()  # earlier subjects, besides one that it superseded
    outlives_lapse: bool = False  # earlier releases still rest on a lapsed approval, so it can still be withdrawn

    @property
    def template_name(self) -> str:
        """Shows a request's `content`: on its page, and in the PDF record, where `in_document` is true."""
        return f"approvals/kinds/{self.name}.html"

    def load(self, subject_id: int) -> Any:
        return self.model._default_manager.get(pk=subject_id)


KINDS: dict[str, ApprovalKind] = {}


def register_kind(kind: ApprovalKind) -> ApprovalKind:
    KINDS[kind.name] = kind
    return kind
