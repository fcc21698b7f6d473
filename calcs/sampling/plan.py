"""How many units each round draws (GB 20688.3-2006, 9.3.2; ISO 22762-3:2010, 6.2)."""

from collections.abc import Mapping
from fractions import Fraction
from types import MappingProxyType

from calcs.errors import InputError
from calcs.text import Text, text

# The percentage of the lot that each round adds, as far as units are left.
LADDERS = {"ordinary": (20, 30, 100), "important": (50, 100), "special": (100,)}
IMPORTANCES = tuple(LADDERS)

MIN_PER_DESIGN = 4
MIN_PER_PROJECT = 20
MAX_COUNT = 1_000_000


def plan_rounds(
    importance: str, counts: Mapping[str, int], earlier: Mapping[str, int] = MappingProxyType({})
) -> list[dict[str, int]]:
    """The number of each design that each round draws, should the round before it fail.

    `counts` is the lot. `earlier` is what the project's earlier lots drew, which counts towards the minimums.

    >>> plan_rounds("ordinary", {"A": 120, "B": 8})
    [{'A': 24, 'B': 4}, {'A': 36, 'B': 3}, {'A': 60, 'B': 1}]
    """
    if importance not in LADDERS:
        message = text("%(given)s is not one of %(choices)s.", given=importance, choices=", ".join(IMPORTANCES))
        raise InputError(message, field="importance")
    if not counts:
        raise InputError(text("A lot needs at least one isolator."), field="counts")
    _require_counts(counts, least=1, field="counts")
    _require_counts(earlier, least=0, field="earlier")

    left = dict(counts)
    rounds: list[dict[str, int]] = []
    for percent in LADDERS[importance]:
        drawn = {design: min(left[design], -(-count * percent // 100)) for design, count in counts.items()}
        if not rounds:
            drawn = _meet_minimums(drawn, counts, earlier)
        if any(drawn.values()):
            rounds.append(drawn)
        left = {design: left[design] - drawn[design] for design in counts}
    return rounds


def _require_counts(counts: Mapping[str, int], *, least: int, field: str) -> None:
    for design, count in counts.items():
        if type(count) is not int or not least <= count <= MAX_COUNT:
            message = text("The count must be a whole number from %(least)s to %(most)s.", least=least, most=MAX_COUNT)
            raise InputError(message, field=f"{field}.{design}")


def _meet_minimums(by_rate: Mapping[str, int], counts: Mapping[str, int], earlier: Mapping[str, int]) -> dict[str, int]:
    drawn = {d: min(count, max(by_rate[d], MIN_PER_DESIGN - earlier.get(d, 0))) for d, count in counts.items()}
    wanted = min(MIN_PER_PROJECT - sum(earlier.values()), sum(counts.values()))
    top_up = dict.fromkeys(counts, 0)
    for _ in range(wanted - sum(drawn.values())):
        # Sainte-Laguë's method shares the top-up by the designs' counts; a tie goes to the first name.
        with_units_left = (d for d in sorted(counts) if drawn[d] < counts[d])
        design = max(with_units_left, key=lambda d: Fraction(counts[d], 2 * top_up[d] + 1))
        top_up[design] += 1
        drawn[design] += 1
    return drawn


def minimums_shortfall(design: str, *, tested: Mapping[str, int], testable: Mapping[str, int]) -> Text | None:
    """Why the project's tests do not yet cover a release of `design`, or None when they do.

    >>> print(minimums_shortfall("A", tested={"A": 19}, testable={"A": 30}))
    The project needs 20 isolators tested, and has 19.
    """
    if not testable.get(design):
        return text("No isolator of %(design)s can be tested in the project's lots.", design=design)
    found, needed = tested.get(design, 0), min(MIN_PER_DESIGN, testable[design])
    if found < needed:
        return text(
            "The project needs %(needed)s isolators of %(design)s tested, and has %(found)s.",
            needed=needed,
            design=design,
            found=found,
        )
    found, needed = sum(tested.values()), min(MIN_PER_PROJECT, sum(testable.values()))
    if found < needed:
        return text("The project needs %(needed)s isolators tested, and has %(found)s.", needed=needed, found=found)
    return None
