"""How a rig file reads, with the choices that were given and the rig's profile. Showing and saving both go by this."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

from django.core.files import File
from django.utils.translation import gettext as _

from calcs.errors import InputError
from calcs.loops.trace import thin
from calcs.text import Text
from qms.core.errors import Conflict, Invalid
from qms.core.hashing import content_hash
from qms.core.sections import without_blanks
from qms.laboratory.models import RigProfile
from qms.laboratory.rig_files import AmbiguousFile, read_recording, refusal_of, require_options
from qms.tables import Ambiguous, Column, Recording
from qms.tables.records import ROLES, Head

FORMAT_OPTIONS = ("encoding", "decimal", "sheet")
TRACE_POINTS = 2_000

Options = Mapping[str, str]


@dataclass(frozen=True)
class Preview:
    """With a `refusal`, it holds only what was found before the reader stopped."""

    given: Options
    profile: RigProfile | None = None  # the one that was applied
    refusal: Invalid | None = None
    columns: tuple[Column, ...] = ()
    head: Head = ()
    options: Options = field(default_factory=dict)  # for this file alone
    profile_options: Options = field(default_factory=dict)  # for the rig's other files
    chosen: Mapping[str, Column] = field(default_factory=dict)
    extremes: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # by role, in mm, kN and s
    rows: int = 0
    skipped_rows: int = 0
    warnings: tuple[Text, ...] = ()
    trace: Sequence[Sequence[float]] = ()
    digest: str = ""  # of the options and of every number that was read

    @property
    def question(self) -> Ambiguous | None:
        return self.refusal.question if isinstance(self.refusal, AmbiguousFile) else None

    @property
    def for_worker(self) -> dict[str, str]:
        """A file that cannot be read is tried with the same columns again, and never with others."""
        return dict(self.options or _with_channels_of(self.profile, self.given))

    def require_shown(self, digest: str) -> None:
        """`digest` is that of the preview that was shown. A file with no choice and no warning needs none."""
        if digest == self.digest or not (digest or self.given or self.profile or self.warnings):
            return
        message = _("Look at how the file is read, and then save again.")
        if digest:
            message = _("The file now reads differently from its last preview. Look again, and then save.")
        raise Conflict(message, field="previewed", code="preview_needed")


def preview_file(file: File, kind: str, given: Options, profiles: Sequence[RigProfile] = ()) -> Preview:
    """The first of `profiles` whose columns are the file's fills in what `given` leaves open."""
    require_options(given)
    given = without_blanks(given)
    failed = []
    for profile in profiles:
        outcome = _read_by_profile(file, kind, given, profile)
        if profile.fits(_columns(outcome)):
            return _preview(outcome, given, profile)
        if not _columns(outcome):
            failed.append((profile, outcome))
    plain = _read(file, kind, given)
    # A profile's column that cannot be read is never quietly replaced by another.
    for profile, outcome in failed:
        if profile.fits(_columns(plain)):
            return _preview(outcome, given, profile)
    return _preview(plain, given, None)


def amended(options: Options, given: Options) -> dict[str, str]:
    """A unit belongs to its column, so it does not outlast the choice of another."""
    dropped = {f"{role}_unit" for role in ROLES if given.get(role, options.get(role)) != options.get(role)}
    return {name: value for name, value in options.items() if name not in dropped} | dict(given)


def _with_channels_of(profile: RigProfile | None, given: Options) -> dict[str, str]:
    kept = profile.options.items() if profile else ()
    return amended({name: value for name, value in kept if name not in FORMAT_OPTIONS}, given)


def _read_by_profile(file: File, kind: str, given: Options, profile: RigProfile) -> Recording | InputError:
    """The profile's encoding, decimal mark and sheet only answer questions: what a file shows plainly comes first."""
    options = _with_channels_of(profile, given)
    while isinstance(outcome := _read(file, kind, options), Ambiguous):
        answer = profile.options.get(outcome.field)
        is_open = outcome.field in FORMAT_OPTIONS and outcome.field not in options
        if not is_open or answer not in [candidate.value for candidate in outcome.candidates]:
            break
        options[outcome.field] = answer
    return outcome


def _read(file: File, kind: str, options: Options) -> Recording | InputError:
    try:
        return read_recording(file, kind, options)
    except InputError as error:
        return error.with_traceback(None)


def _columns(outcome: Recording | InputError) -> tuple[Column, ...]:
    return outcome.columns if isinstance(outcome, Recording | Ambiguous) else ()


def _preview(outcome: Recording | InputError, given: Options, profile: RigProfile | None) -> Preview:
    if isinstance(outcome, InputError):
        head = outcome.head if isinstance(outcome, Ambiguous) else ()
        return Preview(given, profile, refusal_of(outcome), _columns(outcome), head)
    arrays = (outcome.displacement_mm, outcome.force_kn, outcome.time_s, outcome.axial_kn)
    channels = {role: values for role, values in zip(ROLES, arrays, strict=True) if values is not None}
    options = without_blanks(asdict(outcome.options))
    return Preview(
        given,
        profile,
        columns=outcome.columns,
        head=outcome.head,
        options=options,
        profile_options=without_blanks(asdict(outcome.profile)),
        chosen=outcome.chosen,
        extremes={role: (float(values.min()), float(values.max())) for role, values in channels.items()},
        rows=outcome.rows,
        skipped_rows=outcome.skipped_rows,
        warnings=outcome.warnings,
        trace=thin(outcome.displacement_mm, outcome.force_kn, TRACE_POINTS),
        digest=content_hash([options, [hashlib.sha256(values.tobytes()).hexdigest() for values in channels.values()]]),
    )
