"""Many staged files at once: a review of each one's match and reading, and then all their tests or none."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from qms.audit.lock import write
from qms.core.actors import Actor
from qms.core.errors import Conflict, Invalid, Refusal, some_of
from qms.core.sections import without_blanks
from qms.files.services import store
from qms.instruments.models import Instrument
from qms.laboratory import services, staging
from qms.laboratory.file_uses import require_new_file
from qms.laboratory.matching import match_name
from qms.laboratory.models import RigProfile, RoutineTest, StagedFile
from qms.laboratory.previews import Options, Preview, preview_file
from qms.laboratory.profiles import profile_from, profiles_of
from qms.laboratory.site import tests_on_site
from qms.orders.models import Isolator

Kind = RoutineTest.Kind
STATE = ("damaged", "residual_offset_mm", "partner_damaged", "partner_residual_offset_mm")
SHARED = ("rig", "tested_on", "temperature_c", "axial_force_kn", "frequency_hz", "scragged", "laboratory", "note")


@dataclass(frozen=True)
class Entry:
    """What the uploader says of one file. `isolator` and `partner` are serials; the name gives what is left empty."""

    file: StagedFile
    isolator: str = ""
    kind: str = ""
    partner: str = ""
    read_options: Options = field(default_factory=dict)
    previewed: str | None = None
    damaged: bool | None = None
    residual_offset_mm: float | None = None
    partner_damaged: bool | None = None
    partner_residual_offset_mm: float | None = None


@dataclass
class Line:
    """A file in the review. It can be saved if it has no problem."""

    entry: Entry
    named: list[Isolator]
    kind: str
    isolator: Isolator | None = None
    partner: Isolator | None = None
    preview: Preview | None = None
    problem: Refusal | None = None  # of its match, apart from its reading

    @property
    def problems(self) -> list[Refusal]:
        return [each for each in (self.problem, self.preview and self.preview.refusal) if each]


def review_drop(*, actor: Actor, entries: Sequence[Entry], rig: Instrument | None = None, kind: str = "") -> list[Line]:
    """`kind` is for the files whose name gives none. A choice for one file serves the others with its columns."""
    actor.require(services.TESTERS)
    services.require_rig(actor, rig)
    staging.require_within_limits([entry.file.size_bytes for entry in entries])
    lines: list[Line] = []
    for entry in entries:
        match = match_name(actor, entry.file.name)
        line = Line(entry, match.isolators, entry.kind or match.kind or kind)
        try:
            _match(actor, line)
            _require_new_in_drop(line, lines)
        except Refusal as refusal:
            line.problem = refusal
        lines.append(line)
    choices: list[RigProfile] = []
    for line in sorted(lines, key=lambda line: not without_blanks(line.entry.read_options)):
        if line.kind:
            _read(actor, line, rig, choices)
    return lines


def record_drop(
    *,
    actor: Actor,
    entries: Sequence[Entry],
    rig: Instrument | None = None,
    kind: str = "",
    report: File | None = None,
    save_profile: bool = True,
    **conditions: Any,
) -> list[RoutineTest]:
    """`conditions` are shared, and named in `SHARED`. A refusal names every file's problem, like `files.2.isolator`."""
    lines = review_drop(actor=actor, entries=entries, rig=rig, kind=kind)
    drafts, refusals = [], []
    for place, line in enumerate(lines):
        try:
            with _blaming(place, line):
                drafts.append(_draft(actor, line, rig, conditions))
        except Refusal as refusal:
            refusals.append(refusal)
    if refusals:
        refusals[0].errors = list(dict.fromkeys(error for refusal in refusals for error in refusal.errors))
        raise refusals[0]
    stored_report = store(report, field="report") if report else None
    for place, (line, draft) in enumerate(zip(lines, drafts, strict=True)):
        with _blaming(place, line), staging.open_staged(actor, line.entry.file.pk) as file:
            draft.file, draft.report = store(file), stored_report
        if save_profile and line.preview:
            services.remember_choice(draft, line.preview)
    tests = _add_all(actor, lines, drafts)
    staging.discard(entry.file for entry in entries)
    return tests


def isolator_named(actor: Actor, serial: str, field: str) -> Isolator:
    if isolator := Isolator.objects.visible_to(actor).with_serial(serial).first():
        return isolator
    raise Invalid(_("No isolator has the serial %(serial)s.") % {"serial": serial}, field=field, code="unknown_serial")


def _match(actor: Actor, line: Line) -> None:
    entry = line.entry
    if entry.isolator:
        line.isolator = isolator_named(actor, entry.isolator, "isolator")
    elif len(line.named) == 1:
        line.isolator = line.named[0]
    elif line.named:
        message = _("The name holds several serials: %(serials)s. Give one, and the other only if they were a pair.")
        serials = some_of([isolator.serial for isolator in line.named])
        raise Invalid(message % {"serials": serials}, field="isolator", code="several_serials")
    else:
        raise Invalid(_("The name holds no known serial. Give the isolator's."), field="isolator", code="no_serial")
    if not line.kind:
        raise Invalid(_("The name does not say which kind of test this is. Choose it."), field="kind", code="no_kind")
    services.require_testable(actor, line.isolator, line.kind, field="isolator")
    if entry.partner:
        line.partner = isolator_named(actor, entry.partner, "partner")
        services.require_partner(actor, line.isolator, line.partner, line.kind)
    for isolator in filter(None, (line.isolator, line.partner)):
        require_new_file(actor, entry.file.sha256, isolator, line.kind, on_site=tests_on_site(actor, isolator))


def _require_new_in_drop(line: Line, earlier: Sequence[Line]) -> None:
    for other in earlier:
        is_same_unit = other.isolator == line.isolator and not other.partner and not line.partner
        if other.entry.file.sha256 == line.entry.file.sha256 and not (is_same_unit and other.kind != line.kind):
            message = _("This is a copy of %(name)s.") % {"name": other.entry.file.name}
            raise Conflict(message, field="file", code="file_already_used")


def _read(actor: Actor, line: Line, rig: Instrument | None, choices: list[RigProfile]) -> None:
    entry = line.entry
    own = [] if without_blanks(entry.read_options) else [each for each in choices if each.kind == line.kind]
    try:
        with staging.open_staged(actor, entry.file.pk) as file:
            line.preview = preview_file(file, line.kind, entry.read_options, [*own, *profiles_of(rig, line.kind)])
    except Invalid as refusal:
        line.problem = refusal
        return
    if line.preview.given and not line.preview.refusal:
        choices.append(profile_from(line.preview, line.kind, entry.file.name))


def _draft(actor: Actor, line: Line, rig: Instrument | None, conditions: Mapping[str, Any]) -> services.Draft:
    entry = line.entry
    if line.problem:
        raise line.problem
    assert line.isolator is not None
    assert line.preview is not None
    if entry.damaged is None:
        raise line.preview.refusal or Invalid(_("Say whether the isolator was damaged."), field="damaged")
    unused = {Kind.COMPRESSION.value: ("frequency_hz", "axial_force_kn"), Kind.RAMP.value: ("frequency_hz",)}
    given = {name: value for name, value in conditions.items() if name not in unused.get(line.kind, ())}
    given |= {name: getattr(entry, name) for name in STATE}
    draft = services.draft_test(
        actor=actor, isolator=line.isolator, kind=line.kind, rig=rig, partner=line.partner, **given
    )
    services.settle_reading(draft, line.preview, entry.previewed)
    return draft


@write
def _add_all(actor: Actor, lines: Sequence[Line], drafts: Sequence[services.Draft]) -> list[RoutineTest]:
    for place, (line, draft) in enumerate(zip(lines, drafts, strict=True)):
        with _blaming(place, line):
            services.add_draft(actor, draft)
    services.review_added(actor, drafts)
    return [test for draft in drafts for test in draft.tests]


@contextmanager
def _blaming(place: int, line: Line) -> Iterator[None]:
    """Name the file in a refusal, unless it is of what the files share."""
    try:
        yield
    except (Refusal, ValidationError) as error:
        refusal = error if isinstance(error, Refusal) else Invalid.of(error)
        refusal.errors = [
            (name, message) if name in SHARED else (f"files.{place}.{name or 'file'}", f"{line.entry.file}: {message}")
            for name, message in refusal.errors
        ]
        raise refusal from None
