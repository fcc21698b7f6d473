"""A request's content under the labels of its page, to compare it with an earlier one."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calcs.corrections import parse_curves
from calcs.design.schema import PROJECT_SECTIONS
from calcs.type_tests.items import ALL_ITEMS
from qms.core.pages.display import VERDICT_LABELS
from qms.designs.pages.sections import PRODUCT_SECTIONS, section_facts
from qms.materials.pages.curves import CURVE_COLUMNS
from qms.projects.models import Project

Content = Mapping[str, Any]


def specification_facts(content: Content) -> dict[str, Any]:
    facts = _sections(content["definition"], (*PROJECT_SECTIONS, *PRODUCT_SECTIONS)) | term_facts(content["terms"])
    for curve in parse_curves(content["curves"]):
        name, against, *shape = (column.of(curve) for column in CURVE_COLUMNS)
        facts[format_html("{} · {} · {}", _("Correction curves"), name, against)] = "; ".join(
            map(str, filter(None, shape))
        )
    verdict = content["verification"]["verdict"]
    return facts | {_("Source of the curves"): content["curves_source"], _("Verification"): VERDICT_LABELS[verdict]}


def type_test_facts(content: Content) -> dict[str, Any]:
    return {
        _("Laboratory"): content["laboratory"],
        _("Report number"): content["number"],
        _("Issued on"): content["issued_on"],
        **file_facts(content),
        **{_(ALL_ITEMS[item]): _("Pass") for item in content["passed_items"]},
        _("Warnings"): len(content.get("warnings", ())),
        **_sections(tested_definition(content), (*PROJECT_SECTIONS, *PRODUCT_SECTIONS)),
        **term_facts(content["terms"]),
    }


def tested_definition(content: Content) -> dict[str, Any]:
    """The design file of a type test's request."""
    return {**content["design"], **{name: content[name] for name in PROJECT_SECTIONS}}


def programme_facts(content: Content) -> dict[str, Any]:
    return {_("Title and edition"): content["title"], **file_facts(content)}


def file_facts(content: Content) -> dict[str, Any]:
    return {_("File"): content["file"]["name"], _("The file's SHA-256 begins"): content["file"]["sha256"][:16]}


def term_facts(terms: Content) -> dict[str, Any]:
    fields: list[Any] = [Project._meta.get_field(name) for name in terms]
    return {str(capfirst(f.verbose_name)): dict(f.flatchoices).get(terms[f.name], terms[f.name]) for f in fields}


def _sections(definition: Content, names: Iterable[str]) -> dict[str, Any]:
    found = section_facts(definition, names)
    return {format_html("{} · {}", section, label): value for section, facts in found for label, value in facts}
