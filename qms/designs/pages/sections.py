"""A design file's sections, for reading."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from calcs.design.schema import DESIGN_SECTIONS, SECTION_LABELS, SECTIONS
from qms.core.pages import key_facts

PRODUCT_SECTIONS = ("", *DESIGN_SECTIONS)


def section_facts(definition: Mapping[str, Any], names: Iterable[str]) -> list[tuple[str, list[tuple[str, str]]]]:
    """The label and the facts of each of these sections that has values."""
    given = {name: key_facts(SECTIONS[name], definition.get(name, {}) if name else definition) for name in names}
    return [(_(SECTION_LABELS[name]), facts) for name, facts in given.items() if facts]
