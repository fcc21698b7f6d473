"""Editions of correction curves that have been withdrawn, since a record that they were fitted to no longer counts."""

from typing import Any

from qms.audit.models import is_retracted
from qms.materials.models import CorrectionSet


def withdrawn_curves() -> list[Any]:
    """The `stored_curves` of each, since verdicts keep a copy. Curves that a standing edition repeats are sound."""
    editions = CorrectionSet.objects.values_list("stored_curves", flat=True)
    withdrawn = list(editions.filter(is_retracted(CorrectionSet)))
    standing = list(editions.exclude(is_retracted(CorrectionSet))) if withdrawn else []
    return [curves for curves in withdrawn if curves not in standing]
