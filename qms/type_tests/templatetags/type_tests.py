from typing import Any

from django import template
from django.utils.translation import gettext as _

from calcs.standards import STANDARDS
from qms.core.pages import Column, link_to
from qms.materials.models import Compound
from qms.type_tests.models import Record
from qms.type_tests.pages.display import records_table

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
