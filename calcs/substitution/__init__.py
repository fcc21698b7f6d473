"""Whether an earlier type test may stand for a new design, and for which items."""

from calcs.standards import STANDARDS
from calcs.substitution.comparison import compare
from calcs.substitution.conditions import Comparer, Condition
from calcs.substitution.coverage import piece_shortfalls, shortfalls
from calcs.substitution.rules import Rule

__all__ = ["Comparer", "Condition", "Rule", "all_rules", "compare", "piece_shortfalls", "shortfalls"]


def all_rules() -> dict[str, Rule]:
    return {rule.id: rule for standard in STANDARDS.values() for rule in standard.substitution.rules}
