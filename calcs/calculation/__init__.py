"""A design's whole calculation as plain data, and the tables in which pages, reports and the terminal show it."""

from calcs.calculation.comparison import Comparison, compare, compare_standards
from calcs.calculation.record import Calculation, Result, by_utilisation, calculate
from calcs.calculation.tables import Cell, Table

__all__ = [
    "Calculation",
    "Cell",
    "Comparison",
    "Result",
    "Table",
    "by_utilisation",
    "calculate",
    "compare",
    "compare_standards",
]
