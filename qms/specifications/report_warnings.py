"""What the engineer must acknowledge about the conditions that a type test's rubber was aged under."""

from collections.abc import Collection, Iterable
from typing import Any

from calcs.checks import Check, Verdict
from calcs.standards import Standard
from calcs.text import Text, text
from calcs.type_tests.items import ALL_ITEMS

AGEING_IN_AIR = ("inner.ageing", "cover.ageing")


def outside_report_warnings(rules: Standard, passed_items: Collection[str]) -> list[Check]:
    """Its ageing conditions are only in its file, and other conditions than the standard's need the engineer."""
    note = text(
        "The conditions are only in the report, so they have not been checked. The standard ages natural rubber for"
        " 168 h at 70 °C, and chloroprene for 72 h at 100 °C. If the report has others, approving agrees to them."
    )
    return [
        Check(f"{item.id}.conditions", Text(item.label), item.clause, Verdict.WARNING, note=note)
        for item in rules.type_tests.items
        if item.id in AGEING_IN_AIR and item.id in passed_items
    ]


def ageing_warnings(stored: Iterable[dict[str, Any]], items: Collection[str]) -> list[dict[str, Any]]:
    """Those of a report's warnings that the engineer of a substitution must agree to afresh. They name no piece."""
    return [
        check | {"title": Text(ALL_ITEMS[item]).to_json()}
        for check in stored
        for item in AGEING_IN_AIR
        if item in items and check["id"].startswith(f"{item}.")
    ]
