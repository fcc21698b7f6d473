"""Formulas written out with their numbers, so that a result can be checked with a calculator."""

import math
import re
from collections.abc import Mapping

from calcs.numbers import Number, exact, show

WORKING_DIGITS = 6
_SYMBOL = re.compile(r"\{([^}]+)\}")


def figure(value: float) -> str:
    shown = show(value, WORKING_DIGITS)
    return f"({shown})" if value < 0 else shown


def product(*factors: Number, over: tuple[Number, ...] = ()) -> float:
    """A product and quotient of decimals, rounded once, so that a value on its limit is not pushed over it.

    >>> 0.1 * 3, product(0.1, 3), product(6.9, over=(2.3,))
    (0.30000000000000004, 0.3, 3.0)
    """
    return float(math.prod(map(exact, factors)) / math.prod(map(exact, over)))


class Working:
    """Symbols with their values, and the lines that show how each was found.

    >>> working = Working({"d": 1000, "T_r": 200})
    >>> working.derive("S₂", "{d} / {T_r}", 5.0)
    5.0
    >>> working.lines("d", "S₂")
    ('d = 1000', 'S₂ = d / T_r', 'S₂ = 1000 / 200 = 5')
    """

    def __init__(self, symbols: Mapping[str, float | None]) -> None:
        self.symbols: dict[str, float] = {}
        self._lines: dict[str, tuple[str, ...]] = {}
        for symbol, value in symbols.items():
            self.state(symbol, value)

    def state(self, symbol: str, value: float | None, unit: str = "") -> None:
        """Note a given value, if there is one."""
        if value is not None:
            self.derive(symbol, show(value, WORKING_DIGITS), value, unit)

    def derive(self, symbol: str, formula: str, value: float, unit: str = "") -> float:
        """Note a result. The formula names earlier symbols in braces."""
        in_symbols = _SYMBOL.sub(lambda match: match[1], formula)
        in_numbers = _SYMBOL.sub(lambda match: figure(self.symbols[match[1]]), formula)
        last = " = ".join(dict.fromkeys((symbol, in_numbers, show(value, WORKING_DIGITS)))) + f" {unit}".rstrip()
        self._lines[symbol] = (last,) if in_symbols == in_numbers else (f"{symbol} = {in_symbols}", last)
        self.symbols[symbol] = value
        return value

    def lines(self, *symbols: str) -> tuple[str, ...]:
        """The lines of those symbols that have a value."""
        return tuple(line for symbol in symbols for line in self._lines.get(symbol, ()))
