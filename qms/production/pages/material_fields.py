"""The batches and heats that fit a design, as fields."""

from collections.abc import Collection, Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from calcs.checks import Verdict
from qms.core.pages import Fieldset, Values
from qms.designs.models import Revision
from qms.materials.models import Batch, Heat
from qms.materials.selectors import MaterialVerdicts
from qms.production.materials import Use, required_uses
from qms.production.services import FIELDS
from qms.specifications.models import Specification

MOST_TICKS = 12
MOST_LISTED = 2_000


def material_fieldsets(specification: Specification, used: Mapping[str, Collection[int]]) -> list[Fieldset]:
    """The likeliest are ticks, as are those in `used` (ids by field). The rest are in folded lists."""
    revision = specification.revision
    likely, others, hints = {}, {}, {}
    for use in required_uses(revision):
        fitting, hints[use] = _fitting(use, revision)
        first = list(fitting[:MOST_LISTED])
        likely[use] = list(dict.fromkeys([*fitting.filter(pk__in=used.get(FIELDS[use], ())), *first[:MOST_TICKS]]))
        others[use] = [source for source in first[MOST_TICKS:] if source not in likely[use]]
    shown = [source for sources in likely.values() for source in sources]
    verdicts = MaterialVerdicts(*({s.pk for s in shown if isinstance(s, kind)} for kind in (Batch, Heat)))

    def label(source: Any, use: Use) -> str:
        if isinstance(source, Heat):
            return _with_verdict(str(source), verdicts.of_heat(source.pk))
        verdict = verdicts.of_batch(source.pk, specification.project.standard, use.value)
        return _with_verdict(f"{source} · {source.mixed_on}", verdict)

    ticks, lists = {}, {}
    for use, sources in likely.items():
        hint = hints[use] if sources else f"{hints[use]} {_('None has been logged yet.')}"
        choices = [(source.pk, label(source, use)) for source in sources]
        ticks[FIELDS[use]] = _field(use, choices, widget=forms.CheckboxSelectMultiple, help_text=hint)
        if others[use]:
            lists[f"other.{use.value}"] = _field(use, [(source.pk, str(source)) for source in others[use]])
    return [
        Fieldset(ticks, _("Materials"), _("Tick every batch and heat that went into these isolators.")),
        Fieldset(lists, _("Other batches and heats"), is_folded=True),
    ]


def chosen_materials(values: Values) -> dict[str, list[Any]]:
    chosen = {}
    for use, name in FIELDS.items():
        model = Batch if use in (Use.INNER, Use.COVER) else Heat
        ids = [*values.get(name, ()), *values.get("other", {}).get(use.value, ())]
        chosen[name] = list(model.objects.filter(pk__in=ids).order_by("pk"))
    return chosen


def _field(use: Use, choices: list[tuple[int, str]], **options: Any) -> forms.Field:
    return forms.TypedMultipleChoiceField(label=use.label, choices=choices, coerce=int, required=False, **options)


def _with_verdict(name: str, verdict: Verdict) -> str:
    if verdict.is_acceptable:
        return name
    return f"{name} · {_('FAILED') if verdict is Verdict.FAIL else _('lacks a test result')}"


def _fitting(use: Use, revision: Revision) -> tuple[QuerySet, str]:
    """The likeliest first, and what they have in common."""
    if use in (Use.INNER, Use.COVER):
        compound = revision.compound if use == Use.INNER else revision.cover_compound
        batches = Batch.objects.filter(compound=compound).order_by("-mixed_on", "-pk")
        return batches, _("Batches of compound %(compound)s.") % {"compound": compound}
    design = revision.parsed
    grade, thickness_mm = design.steel.shim_grade, design.geometry.shim_thickness_mm
    if use == Use.FLANGE and design.connection:
        grade, thickness_mm = design.steel.flange_grade, design.connection.flange_thickness_mm
    heats = Heat.objects.filter(grade=(grade or "").upper(), thickness_mm__gte=thickness_mm)
    hint = _("Heats of grade %(grade)s, at least %(thickness)g mm thick.")
    return heats.order_by("thickness_mm", "-pk"), hint % {"grade": grade, "thickness": thickness_mm}
