from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Invalid
from qms.core.sections import without_blanks
from qms.core.validation import require_unused
from qms.designs.models import Design, Revision
from qms.materials.models import Compound


@write
def create_design(*, actor: Actor, code: str, **revision: Any) -> Revision:
    """A design with its first revision, which `revision` describes as for `add_revision`."""
    actor.require(QUALITY)
    require_unused(Design.objects.all(), "code", code)
    design = trail.add("design.created", actor, Design(code=code))
    return add_revision(actor=actor, design=design, **revision)


@write
def add_revision(
    *,
    actor: Actor,
    design: Design,
    compound: Compound,
    definition: Mapping[str, Any],
    cover_compound: Compound | None = None,
    note: str = "",
) -> Revision:
    """`definition` is a design file's product part. Its code, compounds and rubber constants are filled in here."""
    actor.require(QUALITY)
    cover_compound = cover_compound or compound
    named = {"code": design.code, "compound": compound.code, "cover_compound": cover_compound.code}
    revision = Revision(
        design=design,
        number=design.revisions.count() + 1,
        compound=compound,
        cover_compound=cover_compound,
        definition=without_blanks(definition) | named | {"rubber": compound.rubber},
        note=note,
    )
    parsed = revision.parsed
    if (parsed.kind == "HDR") != compound.high_damping and parsed.kind != "LRB":
        raise Invalid(_("An HDR needs a high-damping compound, and an LNR one that is not."), field="compound")
    if not parsed.steel.shim_grade:
        raise Invalid(_("Name the grade, so that heats can be checked against it."), field="steel.shim_grade")
    if parsed.connection and not parsed.steel.flange_grade:
        raise Invalid(_("Name the grade, so that heats can be checked against it."), field="steel.flange_grade")
    return trail.add("design.revised", actor, revision, reason=note)
