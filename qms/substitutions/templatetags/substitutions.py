from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.utils.translation import gettext as _

from calcs.checks import Verdict
from calcs.substitution import Condition
from calcs.text import Text
from qms.approvals.pages import approval_badge
from qms.core.pages import Column, Link, badge, key_facts
from qms.specifications.selectors import Substitute
from qms.substitutions import display
from qms.substitutions.models import Substitution
from qms.substitutions.results import EarlierResult, earlier_results
from qms.type_tests.pages.display import plot_links, points_table, value_facts

register = template.Library()
register.filter(display.condition_rows)


def status_badge(substitute: Substitute) -> Any:
    if retraction := substitute.record.retraction:
        return badge(retraction.kind, retraction.get_kind_display())
    return approval_badge(substitute.approval)


@register.inclusion_tag("substitutions/list.html", takes_context=True)
def substitutions_table(context: template.Context, substitutes: Sequence[Substitute]) -> dict[str, Any]:
    columns = (
        Column(_("Earlier type test"), lambda each: Link(each.record.reference, each.record.get_absolute_url())),
        Column(_("Rule"), "record.rules.name"),
        Column(_("Items covered"), lambda each: len(each.record.items), is_number=True),
        Column(_("Status"), status_badge),
    )
    return {"rows": substitutes, "columns": columns, "request": context.get("request")}


@register.simple_tag
def shown_substitution(content: Mapping[str, Any]) -> dict[str, Any]:
    """Results never change, so a frozen copy names them by the substitution's id."""
    left_out = {item: Text.from_json(reason) for item, reason in content["left_out"].items()}
    return {
        "conditions": display.condition_rows(map(Condition.from_json, content["conditions"])),
        "coverage": display.item_rows(content["items"], left_out),
        "sections": display.side_sections(content["basis"]["tested"]),
        "results": [
            _shown(each, content["id"]) for each in earlier_results(Substitution.objects.get(pk=content["id"]))
        ],
    }


def _shown(earlier: EarlierResult, substitution_id: int) -> dict[str, Any]:
    result, keys = earlier.result, earlier.keys
    return {
        "title": earlier.title,
        "verdict": result.verdict,
        "checks": sorted(result.checks, key=lambda check: check.verdict is Verdict.PASS),
        "values": value_facts(result),
        "plots": plot_links(result.plots, "substitution-plot", substitution_id, earlier.item),
        "tests": [
            {
                "piece": test.piece,
                "facts": key_facts(keys["geometry"], test.geometry) + key_facts(keys["conditions"], test.conditions),
                "points": points_table(keys["points"], test.points),
            }
            for test in earlier.tests
        ],
    }
