"""Whether a run's materials are the ones that its design names."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from qms.designs.models import Revision
from qms.production.models import Material

Use = Material.Use


def required_uses(revision: Revision) -> tuple[Use, ...]:
    return (Use.INNER, Use.COVER, Use.SHIM, *([Use.FLANGE] if revision.parsed.connection else []))


def mismatches(materials: Sequence[Material], revision: Revision) -> Iterator[tuple[str, str]]:
    """Each as the use concerned and a sentence."""
    for use in required_uses(revision):
        if not any(material.use == use for material in materials):
            yield use, _("%(use)s: no batch or heat is named.") % {"use": use.label}
    for material in materials:
        if message := _mismatch(material, revision):
            yield material.use, message


def _mismatch(material: Material, revision: Revision) -> str:
    design = revision.parsed
    if material.batch:
        compound = revision.compound if material.use == Use.INNER else revision.cover_compound
        if material.batch.compound_id != compound.pk:
            return _("Batch %(batch)s is not of compound %(compound)s.") % {
                "batch": material.batch,
                "compound": compound,
            }
    elif material.heat:
        if material.use == Use.SHIM:
            grade, thickness_mm = design.steel.shim_grade, design.geometry.shim_thickness_mm
        elif design.connection:
            grade, thickness_mm = design.steel.flange_grade, design.connection.flange_thickness_mm
        else:
            return _("The design has no flanges.")
        if material.heat.grade != (grade or "").upper():
            return _("Heat %(heat)s is not of grade %(grade)s.") % {"heat": material.heat, "grade": grade}
        if material.heat.thickness_mm < thickness_mm:
            return _("Heat %(heat)s is thinner than %(thickness)g mm.") % {
                "heat": material.heat,
                "thickness": thickness_mm,
            }
    return ""
