"""A stored verification in the record of a decision."""

from django import template

from calcs.calculation import Table, tables
from qms.specifications.models import Verification

register = template.Library()


@register.filter
def judged_by(verification: Verification) -> list[Table]:
    """The defaults that it took, and the design values that routine tests must meet."""
    calculation = verification.calculation
    return list(filter(None, (tables.defaults_table(calculation), tables.design_values_table(calculation))))
