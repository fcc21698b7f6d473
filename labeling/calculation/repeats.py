"""Working without what the reader has already been shown."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby


def without_repeats(lines: Sequence[str], shown: Collection[str], *, recalled: Collection[str] = ()) -> Iterator[str]:
    """A step that was shown is left out, or given as its value alone if its symbol is one of `recalled`.

    >>> earlier = ["T_r = n × t_r", "T_r = 2 × 5 = 10 mm", "G = 1"]
    >>> list(without_repeats([*earlier, "S₂ = d / T_r", "S₂ = 50 / 10 = 5"], earlier, recalled=["T_r"]))
    ['T_r = 10 mm', 'S₂ = d / T_r', 'S₂ = 50 / 10 = 5']
    """
    for symbol, group in groupby(lines, lambda line: line.partition(" = ")[0]):
        step = list(group)
        if not all(line in shown for line in step):
            yield from step
        elif symbol in recalled:
            yield f"{symbol} = {step[-1].rpartition(' = ')[2]}"
