"""Formulas written out with their numbers, so that a result can be checked with a calculator."""

import re
from collections.abc import Mapping

from calcs.numbers import show

WORKING_DIGITS = 6
_SYMBOL = re.compile(r"\{([^}]+)\}")


def figure(value: float) -> str:
    shown = show(value, WORKING_DIGITS)
    return f"({shown})" if value < 0 else shown


def write_out(symbol: str, formula: str, symbols: Mapping[str, float], result: float, unit: str) -> tuple[str, ...]:
    """The formula, then the same with numbers in place of the symbols in braces.

    >>> write_out("S₂", "{d} / {T_r}", {"d": 1000, "T_r": 201}, 1000 / 201, "")
    ('S₂ = d / T_r', 'S₂ = 1000 / 201 = 4.97512')
    """
    in_symbols = _SYMBOL.sub(lambda match: match[1], formula)
    in_numbers = _SYMBOL.sub(lambda match: figure(symbols[match[1]]), formula)
    shown = show(result, WORKING_DIGITS)
    last = " = ".join(dict.fromkeys((symbol, in_numbers, shown))) + f" {unit}".rstrip()
    return (last,) if in_symbols == in_numbers else (f"{symbol} = {in_symbols}", last)
