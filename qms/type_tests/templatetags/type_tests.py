from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.translation import gettext as _

from calcs.numbers import show
from calcs.standards import STANDARDS
from qms.core.pages import Column, badge, link_to
from qms.materials.models import Compound
from qms.type_tests.models import Programme, Record, item_label
from qms.type_tests.pages.display import records_table
from qms.type_tests.stiffness import NOTABLE_PERCENT, Stiffness, stiffnesses_of

register = template.Library()


@register.inclusion_tag("type_tests/compound_panel.html")
def compound_type_tests(compound: Compound) -> dict[str, Any]:
    item, standard = Column(_("Item"), "label"), Column(_("Standard"), lambda record: STANDARDS[record.standard].name)
    links = {
        rules.name: [
            link_to(_(each.label), "compound-type-item", compound.pk, rules.id, each.id)
            for each in rules.type_tests.items
            if each.subject != "isolator"
        ]
        for rules in STANDARDS.values()
    }
    return {"records": records_table(Record.objects.filter(compound=compound), item, standard), "links": links}


@register.inclusion_tag("type_tests/stiffness_panel.html", takes_context=True)
def type_tested_stiffness(
    context: template.Context, declared: Mapping[str, Any] | None = None, **of_specification: int
) -> dict[str, Any]:
    """`of_specification` is a lookup that finds it. With no `declared`, its present values are taken."""
    lookup = {f"specification__{name}": value for name, value in of_specification.items()}
    if (programme := Programme.objects.filter(**lookup).first()) is None:
        return {}
    columns = (
        Column(_("Item"), lambda row: link_to(item_label(row.item), "type-item", programme.pk, row.item)),
        Column(_("Tests (kN/mm)"), lambda row: "; ".join(map(show, row.measured)) or _("Not passed yet")),
        Column(_("Their mean (kN/mm)"), lambda row: row.mean and show(row.mean), is_number=True),
        Column(_("Declared (kN/mm)"), lambda row: row.declared and show(row.declared), is_number=True),
        Column(_("Difference"), _difference),
    )
    rows = stiffnesses_of(programme, programme.specification.declared if declared is None else declared)
    return {"rows": rows, "columns": columns, "request": context.get("request")}


def _difference(row: Stiffness) -> Any:
    if (percent := row.difference_percent) is None:
        return None
    return badge("warning" if abs(percent) > NOTABLE_PERCENT else "neutral", f"{percent:+.1f} %")
