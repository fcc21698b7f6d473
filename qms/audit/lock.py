"""Writes take turns.

The chain needs one writer at a time, and SQLite allows no more. Taking that lock first, on PostgreSQL too, makes it the
release gate's lock as well: nothing can add a blocker between a check and the release that relies on it. Slow work
(reading files, reducing curves, making PDFs) is done before a write begins.
"""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction

from calcs.errors import InputError
from qms.audit.models import ChainHead
from qms.core.errors import Invalid

P = ParamSpec("P")
R = TypeVar("R")


def lock_chain() -> ChainHead:
    return ChainHead.objects.select_for_update().get_or_create(pk=1)[0]


def write(service: Callable[P, R]) -> Callable[P, R]:
    """Run a service in one transaction, under the write lock. Rows that can change must be read again inside it."""

    @wraps(service)
    def locked(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            with transaction.atomic():
                lock_chain()
                return service(*args, **kwargs)
        except (InputError, ValidationError) as error:
            raise Invalid.of(error) from error

    return locked
