"""How a comparison and the earlier results read on a page."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from calcs.checks import Verdict
from calcs.design.schema import PROJECT_SECTIONS
from calcs.substitution import Condition
from calcs.text import Text
from calcs.type_tests import ALL_ITEMS
from qms.core.pages import key_facts
from qms.designs.pages.sections import PRODUCT_SECTIONS, section_facts
from qms.type_tests.models import item_label
from qms.type_tests.wording import TERM_KEYS


def condition_rows(conditions: Iterable[Condition]) -> list[dict[str, Any]]:
    """The worst first."""
    return [each.describe(_) for each in sorted(conditions, key=lambda each: -list(Verdict).index(each.check.verdict))]


def item_rows(items: Sequence[str], left_out: Mapping[str, Text]) -> list[tuple[str, Text | None]]:
    """Each required item's name, with the reason if it is not covered. Those come last."""
    return [
        (item_label(item), left_out.get(item)) for item in (*items, *(each for each in ALL_ITEMS if each in left_out))
    ]


def side_sections(side: Mapping[str, Any]) -> list[tuple[str, list[tuple[str, str]]]]:
    sections = section_facts(side["definition"], (*PROJECT_SECTIONS, *PRODUCT_SECTIONS))
    return [(_("Terms"), key_facts(TERM_KEYS, side["terms"])), *sections]


def content_facts(content: Mapping[str, Any]) -> dict[str, Any]:
    """An approval request's values by label."""
    earlier = content["earlier_test"]
    facts = {
        _("Rule"): content["rule"]["name"],
        _("Reason"): content["reason"],
        _("Earlier type test"): earlier["reference"],
        _("Attached copy's SHA-256"): earlier["file"] and earlier["file"]["sha256"],
        _("Items covered"): "; ".join(map(item_label, content["items"])),
    }
    for name, side in (("tested", _("Tested design")), ("new", _("This design"))):
        for section, values in side_sections(content["basis"][name]):
            facts |= {f"{side} · {section} · {label}": value for label, value in values}
    return facts
