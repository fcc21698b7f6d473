"""Designs and compounds are frozen, so a limit that they lack must be found before isolators are ordered."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calcs.checks import Verdict
from calcs.inspection import readings_for
from calcs.materials import BATCH_VALUES, check_batch
from qms.core.errors import Conflict
from qms.specifications.models import Specification


def missing_limits(specification: Specification) -> list[str]:
    """A sentence for each check that no isolator of this specification could ever pass."""
    return list(dict.fromkeys(_missing(specification)))


def _missing(specification: Specification) -> Iterator[str]:
    revision, rules = specification.revision, specification.project.rules
    for reading in readings_for("dimensions", revision.parsed, rules.inspection):
        if reading.high is None:
            message = _("%(size)s is outside the standard's table. Revise the design with a tolerance of its own.")
            yield message % {"size": _(reading.label)}
    any_values = {reading.name: False if reading.type == "boolean" else 1 for reading in BATCH_VALUES}
    for use, compound in (("inner", revision.compound), ("cover", revision.cover_compound)):
        required = {check.id for check in check_batch({}, compound.declared(), use, rules.materials)}
        for check in check_batch(any_values, compound.declared(), use, rules.materials):
            if check.id in required and check.verdict is Verdict.INCOMPLETE:
                message = _("Compound %(compound)s declares no limit for: %(test)s. Use a compound that does.")
                yield message % {"compound": compound, "test": check.title.render(_)}


def require_provable(specification: Specification, *, field: str = "") -> None:
    if sentences := missing_limits(specification):
        raise Conflict(" ".join(sentences), field=field, code="limit_missing")
