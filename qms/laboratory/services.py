"""Recording, correcting and voiding tests. A test is drafted outside the write lock, and then added."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from calcs.routine import validate_typed
from qms.approvals.selectors import approval_of
from qms.audit import retractions, trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, LABORATORY, Actor
from qms.core.errors import Conflict, Invalid, NotFound
from qms.core.reviews import review_isolators
from qms.core.sections import without_blanks
from qms.core.validation import required_text
from qms.files.models import StoredFile
from qms.files.services import store
from qms.instruments import uses
from qms.instruments.models import Instrument
from qms.laboratory import corrections, profiles
from qms.laboratory.double_shear import require_pair
from qms.laboratory.file_uses import require_new_file
from qms.laboratory.models import RigProfile, RoutineTest
from qms.laboratory.previews import Options, Preview, amended, preview_file
from qms.laboratory.rig_files import require_options
from qms.laboratory.site import settle_site
from qms.nonconformances.models import Scrapping
from qms.nonconformances.services import close_for_void
from qms.orders.models import Isolator
from qms.orders.statuses import require_status
from qms.production.selectors import makings_of
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.criteria import bases_of, request_in_force

TESTERS = FLOOR | LABORATORY
DETAILS = ("laboratory", "frequency_hz", "axial_force_kn", "scragged", "residual_offset_mm", "note")


@dataclass
class Draft:
    """One test, or the two of a pair, with the records that they correct in the same order."""

    tests: list[RoutineTest]
    earlier: list[RoutineTest]
    rig: Instrument | None
    reason: str = ""
    file: StoredFile | None = None
    report: StoredFile | None = None
    profile: RigProfile | None = None


def record_test(
    *,
    actor: Actor,
    file: File | None = None,
    read_options: Options | None = None,
    previewed: str | None = None,
    save_profile: bool = True,
    report: File | None = None,
    **given: Any,
) -> RoutineTest:
    """Record a rig's `file`, or `values` typed from a `report`. A job about the test then judges it.

    `given` is as for `draft_test`. A correction that brings no file or report keeps the earlier one. Damage needs
    neither a file nor values. `read_options` become the rig's profile. `previewed` is the digest of the preview that
    was shown, or "" if a page has shown none.
    """
    draft = draft_test(actor=actor, **given)
    test, earlier = draft.tests[0], next(iter(draft.earlier), None)
    if earlier:
        draft.file, draft.report = None if test.values else earlier.file, earlier.report
    if file and test.values:
        raise Invalid(_("Give a rig file or typed values, not both."), field="values")
    preview = None if test.values else preview_test(test.kind, draft.rig, file, read_options or {}, earlier)
    if preview:
        settle_reading(draft, preview, previewed)
        draft.file = store(file) if file else draft.file
        if save_profile and without_blanks(read_options or {}):
            remember_choice(draft, preview)
    elif not test.values and not any(each.damaged for each in draft.tests):
        raise Invalid(_("Give the rig's file, or type the values from a laboratory's report."), field="file")
    draft.report = store(report, field="report") if report else draft.report
    return _add_one(actor, draft)


def draft_test(
    *,
    actor: Actor,
    isolator: Isolator,
    kind: str,
    temperature_c: float,
    damaged: bool,
    tested_on: date | None = None,
    rig: Instrument | None = None,
    values: Mapping[str, float] | None = None,
    partner: Isolator | None = None,
    partner_damaged: bool | None = None,
    partner_residual_offset_mm: float | None = None,
    supersedes: RoutineTest | None = None,
    reason: str = "",
    **details: Any,
) -> Draft:
    """`details` takes the names in `DETAILS`. The `rig` gives the friction and the moving mass.

    A `partner` makes a double-shear pair. A correction keeps the rig and the partner's state unless it gives others.
    """
    if unknown := sorted(details.keys() - set(DETAILS)):
        raise Invalid(_("Unknown key."), field=unknown[0])
    require_testable(actor, isolator, kind)
    test = RoutineTest(
        isolator=isolator,
        kind=str(kind),
        tested_on=tested_on or (supersedes.tested_on if supersedes else timezone.localdate()),
        temperature_c=temperature_c,
        damaged=damaged,
        values=without_blanks(values or {}),
        partner=partner or (supersedes.partner if supersedes else None),
        **details,
    )
    earlier = corrections.corrected_by(actor, test, supersedes) if supersedes else []
    draft = Draft([test], earlier, _settle_rig(actor, test, rig, supersedes), reason)
    if test.partner:
        require_partner(actor, isolator, test.partner, kind)
        if partner_damaged is None and earlier:
            partner_damaged = earlier[1].damaged
            if partner_residual_offset_mm is None:
                partner_residual_offset_mm = earlier[1].residual_offset_mm
        draft.tests.append(_twin_of(test, test.partner, partner_damaged, partner_residual_offset_mm))
    elif partner_damaged is not None or partner_residual_offset_mm is not None:
        raise Invalid(_("Name the other isolator of the pair, or leave its state empty."), field="partner")
    return draft


def preview_test(
    kind: str, rig: Instrument | None, file: File | None, given: Options, earlier: RoutineTest | None = None
) -> Preview | None:
    """Of a new file, or else of the one that a correction keeps."""
    if file:
        return preview_file(file, kind, given, profiles.profiles_of(rig, kind))
    if earlier is None or earlier.file is None:
        return None
    require_options(given)
    with earlier.file.open() as kept:
        return preview_file(kept, kind, amended(earlier.read_options, without_blanks(given)))


def settle_reading(draft: Draft, preview: Preview, previewed: str | None) -> None:
    """Keep the options that were found, so that the worker reads the same. Damage is recorded whatever the file."""
    if preview.refusal and not any(test.damaged for test in draft.tests):
        raise preview.refusal
    if not preview.refusal and previewed is not None:
        preview.require_shown(previewed)
    for test in draft.tests:
        test.read_options = preview.for_worker


def remember_choice(draft: Draft, preview: Preview) -> None:
    if draft.rig and draft.file and preview.given and not preview.refusal:
        draft.profile = profiles.profile_from(preview, draft.tests[0].kind, draft.file.name)


def add_draft(actor: Actor, draft: Draft) -> None:
    """Part of a write, which must then call `review_added`."""
    first = draft.tests[0]
    for stored in (draft.file, draft.report):
        if stored and stored.pk is None:
            trail.add("file.stored", actor, stored)
    if first.partner:
        require_partner(actor, first.isolator, first.partner, first.kind)
    for test, earlier in zip_longest(draft.tests, draft.earlier):
        test.file, test.report, test.first_of_pair = draft.file, draft.report, None if test is first else first
        _add(actor, test, earlier)
        uses.name_instruments(actor, test, [draft.rig] if draft.rig else [], day=test.tested_on, corrects=earlier)
    if draft.earlier:
        corrections.supersede(actor, draft.earlier, draft.tests, draft.reason)
    for test in draft.tests if draft.file else ():
        assert draft.file is not None
        own_ids = [each.pk for each in draft.tests]
        require_new_file(actor, draft.file.sha256, test.isolator, test.kind, own_ids, on_site=test.is_site)
    if draft.rig and draft.profile:
        profiles.save_profile(actor, draft.rig, draft.profile)


def review_added(actor: Actor, drafts: Sequence[Draft]) -> None:
    """A new test changes no status until it is judged, unless it corrects one or its rig is known to be wrong."""
    tests = [test for draft in drafts for test in draft.tests]
    may_hold = any(draft.earlier for draft in drafts) or uses.doubted_ids(RoutineTest, [test.pk for test in tests])
    review_isolators(actor, Q(pk__in=[test.isolator_id for test in tests]), keeps_status=not may_hold)


@write
def void_test(*, actor: Actor, test: RoutineTest, reason: str) -> None:
    """For a test that was invalid, as through a rig fault. It stays on the record. A pair is voided as one."""
    tests = [test, test.twin] if test.twin else [test]
    for each in tests:
        retractions.void(actor, each, reason)
        close_for_void(actor, each, reason)
    review_isolators(actor, Q(pk__in=[each.isolator_id for each in tests]))


def require_testable(actor: Actor, isolator: Isolator, kind: str, *, field: str = "") -> None:
    actor.require(TESTERS)
    if not Isolator.objects.visible_to(actor).filter(pk=isolator.pk).exists():
        raise NotFound(_("Not found."))
    isolator.refresh_from_db()
    require_status([isolator], Isolator.EXISTING, field=field)
    if Scrapping.objects.filter(isolator=isolator).exists():  # a shipped one keeps its status
        raise Conflict(_("%(serial)s has been scrapped.") % {"serial": isolator}, field=field, code="wrong_status")
    specification = isolator.specification
    if kind not in specification.project.rules.routine.clauses:
        raise Invalid(_("The project's standard has no such test."), field="kind")
    if not approval_of(SPECIFICATION, specification).is_approved:
        message = _("The engineer must approve the specification first, since tests are judged by it.")
        raise Conflict(message, code="specification_not_approved")


def require_partner(actor: Actor, isolator: Isolator, partner: Isolator, kind: str) -> None:
    require_testable(actor, partner, kind, field="partner")
    require_pair(isolator, partner, kind)


def require_rig(actor: Actor, rig: Instrument | None, corrects: RoutineTest | None = None) -> None:
    if rig and actor.is_outsider:
        raise Invalid(_("An outside laboratory names no rig. Its report vouches for its own."), field="rig")
    uses.to_name([rig] if rig else [], [Instrument.Kind.RIG], corrects, field="rig")


def _settle_rig(
    actor: Actor, test: RoutineTest, rig: Instrument | None, earlier: RoutineTest | None
) -> Instrument | None:
    """A correction on the same rig keeps the friction and mass that the test had, whatever is declared now."""
    require_rig(actor, rig, earlier)
    earlier_rig = next(iter(uses.instruments_of(earlier)), None) if earlier else None
    if rig and rig != earlier_rig and not Instrument.objects.filter(pk=rig.pk, is_in_use=True).exists():
        raise Invalid(_("%(code)s is out of use.") % {"code": rig}, field="rig")
    rig = rig or earlier_rig
    if rig and not test.values:
        declared = earlier if earlier and rig == earlier_rig and not earlier.is_typed else rig
        test.friction_kn, test.moving_mass_kg = declared.friction_kn, declared.moving_mass_kg
    return rig


def _twin_of(test: RoutineTest, partner: Isolator, damaged: bool | None, offset_mm: float | None) -> RoutineTest:
    if damaged is None:
        raise Invalid(_("Say whether the other isolator was damaged."), field="partner_damaged")
    try:
        RoutineTest._meta.get_field("residual_offset_mm").clean(offset_mm, None)
    except ValidationError as error:
        raise Invalid(error.messages[0], field="partner_residual_offset_mm") from error
    twin = copy(test)
    twin.isolator, twin.partner, twin.damaged, twin.residual_offset_mm = partner, test.isolator, damaged, offset_mm
    return twin


@write
def _add_one(actor: Actor, draft: Draft) -> RoutineTest:
    add_draft(actor, draft)
    review_added(actor, [draft])
    return draft.tests[0]


def _add(actor: Actor, test: RoutineTest, earlier: RoutineTest | None) -> None:
    isolator = test.isolator
    require_testable(actor, isolator, test.kind)
    settle_site(actor, test, earlier)
    if test.tested_on < timezone.localdate(makings_of([isolator.pk])[isolator.pk].run.cured_at):
        raise Invalid(_("This is before %(serial)s was cured.") % {"serial": isolator}, field="tested_on")
    test.basis, _was_in_force = request_in_force(isolator.specification_id, test.tested_on)
    if test.values:
        basis = bases_of([isolator.specification_id])[isolator.specification_id]
        validate_typed(test.kind, test.values, basis.criteria)
        test.laboratory = required_text(test.laboratory, "laboratory")
        if test.report is None:
            raise Invalid(_("Typed values need the laboratory's report."), field="report")
    trail.add("routine_test.recorded", actor, test)
