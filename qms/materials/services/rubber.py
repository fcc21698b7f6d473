from collections.abc import Mapping, Sequence
from datetime import date
from itertools import product
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from calcs.checks import unproven
from calcs.corrections import parse_curves
from calcs.design import parse_section
from calcs.materials import USES, check_batch, validate_batch_values
from calcs.standards import STANDARDS
from calcs.text import Text, text
from qms import __version__
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, QUALITY, Actor
from qms.core.errors import Invalid
from qms.core.reviews import review_material
from qms.core.sections import without_blanks
from qms.core.validation import require_unused
from qms.files.services import attach, stores_uploads
from qms.instruments import uses
from qms.instruments.models import Instrument
from qms.materials.limits import read_limits
from qms.materials.models import Batch, BatchTest, Compound, CorrectionSet
from qms.projects.names import require_no_project_name


@write
def create_compound(
    *, actor: Actor, code: str, rubber: Mapping[str, Any], limits: Mapping[str, Any] | None = None, **details: Any
) -> Compound:
    """`details` takes `name`, `high_damping` and `crystallises`."""
    actor.require(QUALITY)
    require_unused(Compound.objects.all(), "code", code)
    parse_section("rubber", rubber)
    compound = Compound(code=code, rubber=without_blanks(rubber), limits=read_limits(limits or {}), **details)
    return trail.add("compound.created", actor, compound)


@write
def add_correction_set(
    *, actor: Actor, compound: Compound, curves: Sequence[Mapping[str, Any]], source: str
) -> CorrectionSet:
    """Specifications keep the set that they name until quality moves them to this one."""
    actor.require(QUALITY)
    if not curves:
        raise Invalid(_("Give at least one curve."), field="curves")
    require_no_project_name(source=source)
    stored = [curve.to_json() for curve in parse_curves(curves)]
    number = compound.correction_sets.count() + 1
    correction_set = CorrectionSet(compound=compound, number=number, stored_curves=stored, source=source)
    return trail.add("compound.curves_added", actor, correction_set)


@stores_uploads("report")
@write
def log_batch(
    *,
    actor: Actor,
    compound: Compound,
    number: str,
    mixed_on: date,
    supplier: str = "",
    values: Mapping[str, Any] | None = None,
    tested_on: date | None = None,
    report: File | None = None,
    instruments: Sequence[Instrument] = (),
) -> Batch:
    """Log a batch, with its routine test if that is done."""
    actor.require(FLOOR)
    require_unused(compound.batches.filter(supplier__iexact=supplier), "number", number)
    batch = Batch(compound=compound, number=number, supplier=supplier, mixed_on=mixed_on)
    trail.add("batch.logged", actor, batch)
    if without_blanks(values or {}) or report:
        record_batch_test(
            actor=actor,
            batch=batch,
            values=values or {},
            tested_on=tested_on or mixed_on,
            report=report,
            instruments=instruments,
        )
    return batch


@stores_uploads("report")
@write
def record_batch_test(
    *,
    actor: Actor,
    batch: Batch,
    values: Mapping[str, Any],
    tested_on: date,
    report: File | None = None,
    instruments: Sequence[Instrument] | None = None,
    supersedes: BatchTest | None = None,
    reason: str = "",
) -> BatchTest:
    """A correction keeps the report and the instruments that it does not give."""
    actor.require(FLOOR)
    values = without_blanks(values)
    validate_batch_values(values)
    if tested_on < batch.mixed_on:
        raise Invalid(_("This is before the batch was mixed."), field="tested_on")
    instruments = uses.to_name(instruments, Instrument.Kind.values, supersedes)
    stored = attach(actor, report) or (supersedes.report if supersedes else None)
    checks = _judge_batch(values, batch.compound, _lack_of_proof(instruments, tested_on, has_report=bool(stored)))
    test = BatchTest(batch=batch, tested_on=tested_on, values=values, stored_checks=checks, product_version=__version__)
    test.report = stored
    trail.add("batch.tested", actor, test)
    uses.name_instruments(actor, test, instruments, day=tested_on, corrects=supersedes)
    if supersedes:
        retractions.require_same(supersedes, test, "batch_id")
        is_suspect = supersedes.tested_on != tested_on or uses.could_hide_a_doubt(supersedes, instruments)
        retractions.supersede(actor, supersedes, test, reason, may_have_failed=supersedes.has_failure or is_suspect)
    review_material(actor, "batch", batch.pk)
    return test


@write
def void_batch_test(*, actor: Actor, test: BatchTest, reason: str) -> None:
    retractions.void(actor, test, reason)
    review_material(actor, "batch", test.batch_id)


def _lack_of_proof(instruments: Sequence[Instrument], day: date, *, has_report: bool) -> Text | None:
    """Why the values cannot be trusted. A gauge alone vouches for none of them."""
    if not has_report and all(each.kind == Instrument.Kind.GAUGE for each in instruments):
        return text("No testing machine is named, and no report is attached.")
    calibrations = uses.checks_on([(each, day) for each in instruments], clause="", is_required=False)
    lack = next((check for check in calibrations if not check.verdict.is_acceptable), None)
    return text("%(title)s: %(note)s", title=lack.title, note=lack.note or "") if lack else None


def _judge_batch(values: Mapping[str, Any], compound: Compound, lack: Text | None) -> dict[str, Any]:
    """By standard and use. A batch's records are merged check by check, so each check carries a lack of calibration."""
    judged: dict[str, dict[str, Any]] = {standard: {} for standard in STANDARDS}
    for standard, use in product(STANDARDS.values(), USES):
        checks = check_batch(values, compound.declared(), use, standard.materials)
        if lack is not None:
            checks = unproven(checks, lack)
        judged[standard.id][use] = [check.to_json() for check in checks]
    return judged
