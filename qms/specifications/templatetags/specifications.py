"""The parts of a specification that its own page and the engineer's frozen copy both show."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import template
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calcs.checks import Verdict
from calcs.corrections import parse_curves
from calcs.design.schema import PROJECT_SECTIONS, SECTIONS
from calcs.sampling.plan import LADDERS, MIN_PER_DESIGN, MIN_PER_PROJECT
from calcs.standards import STANDARDS
from qms.core.pages import key_facts
from qms.designs.pages.sections import PRODUCT_SECTIONS, section_facts
from qms.materials.pages.curves import CURVE_COLUMNS
from qms.projects.models import TERMS, Importance, Project
from qms.specifications.approval_facts import tested_definition
from qms.specifications.models import Verification

register = template.Library()


@register.inclusion_tag("designs/sections.html")
def product_sections(definition: Mapping[str, Any]) -> dict[str, Any]:
    return {"sections": section_facts(definition, PRODUCT_SECTIONS)}


@register.inclusion_tag("designs/sections.html")
def project_sections(definition: Mapping[str, Any], terms: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """With the declared values that hold by default, since the engineer approves those too."""
    defaults = {key.name: key.default for key in SECTIONS["declared"]}
    if definition["kind"] != "LRB":
        del defaults["lrb_properties"]
    sections = section_facts({**definition, "declared": defaults | definition["declared"]}, PROJECT_SECTIONS)
    return {"sections": [*sections, (_("The project's terms"), _term_facts(terms))] if terms else sections}


def _term_facts(terms: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    fields: list[Any] = [Project._meta.get_field(name) for name in TERMS if name in terms]
    return [(capfirst(f.verbose_name), dict(f.flatchoices).get(terms[f.name], terms[f.name])) for f in fields]


register.filter(tested_definition)


@register.filter
def load_facts(loads: Mapping[str, Any]) -> list[tuple[str, str]]:
    return key_facts(SECTIONS["loads"], loads)


@register.simple_tag
def stored_verification(pk: int) -> Verification:
    """A verification never changes, so a frozen copy names it by its id."""
    return Verification.objects.get(pk=pk)


@register.inclusion_tag("specifications/curves.html")
def curves_panel(stored_curves: Iterable[Any] | None, source: str) -> dict[str, Any]:
    return {"curves": parse_curves(stored_curves or []), "source": source, "columns": CURVE_COLUMNS}


@register.simple_tag
def reported_items(standard: str, passed: Iterable[str], failed: Iterable[str]) -> list[tuple[Any, str]]:
    """Each item that a report covers, with its verdict."""
    verdicts = dict.fromkeys(passed, Verdict.PASS) | dict.fromkeys(failed, Verdict.FAIL)
    return [(item, verdicts[item.id]) for item in STANDARDS[standard].type_tests.items if item.id in verdicts]


@register.inclusion_tag("specifications/sampling.html")
def sampling_terms(standard: str, importance: str) -> dict[str, Any]:
    return {
        "standard": STANDARDS[standard],
        "importance": Importance(importance).label,
        "ladder": LADDERS[importance],
        "per_design": MIN_PER_DESIGN,
        "per_project": MIN_PER_PROJECT,
    }
