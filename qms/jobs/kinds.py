"""The kinds of job. Each app declares its own in `tasks.py`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Handler = Callable[..., None]


@dataclass(frozen=True)
class JobKind:
    name: str
    label: "StrOrPromise"
    queue: str
    handler: Handler
    is_shared: bool = False  # every outsider who can see the subject can see the job


class Postponed(Exception):
    """Raised by a handler that waits for other jobs. It runs again later, and that costs it no attempt."""


KINDS: dict[str, JobKind] = {}


def job(name: str, label: "StrOrPromise", *, queue: str, is_shared: bool = False) -> Callable[[Handler], JobKind]:
    """Declare a job. The handler takes its subject's id and the job's arguments, and must be safe to run twice."""

    def declare(handler: Handler) -> JobKind:
        KINDS[name] = JobKind(name, label, queue, handler, is_shared)
        return KINDS[name]

    return declare
