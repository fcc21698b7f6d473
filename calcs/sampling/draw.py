"""The order in which a lot's units are drawn, and the round that draws each."""

import hmac
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from calcs.errors import InputError
from calcs.text import text

OUTCOMES = ("untested", "passed", "failed")

Plan = Sequence[Mapping[str, int]]


@dataclass(frozen=True)
class Unit:
    serial: str
    design: str
    outcome: str = "untested"
    values: Mapping[str, float] = field(default_factory=dict)  # the corrected shear properties that were judged
    scrapped: bool = False
    excused: bool = False  # a second person found that it was scrapped for a cause unrelated to its quality
    always_drawn: bool = False  # in the first round, on top of the random sample

    def __post_init__(self) -> None:
        if self.outcome not in OUTCOMES:
            message = text("%(given)s is not one of %(choices)s.", given=self.outcome, choices=", ".join(OUTCOMES))
            raise InputError(message, field="outcome")

    @property
    def is_tested(self) -> bool:
        return self.outcome != "untested"

    @property
    def awaits_test(self) -> bool:
        return not self.is_tested and not self.scrapped

    @property
    def is_lost(self) -> bool:
        """Scrapped with no verdict."""
        return not self.is_tested and self.scrapped

    @property
    def is_skipped(self) -> bool:
        return self.is_lost and self.excused

    @property
    def remains(self) -> bool:
        return self.outcome != "failed" and not self.scrapped


def rank(seed_hex: str, serials: Iterable[str]) -> list[str]:
    """Serials in the order of the draw: ascending HMAC-SHA256 of the UTF-8 serial, keyed with the seed's bytes.

    Anyone can recompute a serial's digest: `printf %s SERIAL | openssl dgst -sha256 -mac HMAC -macopt hexkey:SEED`
    """
    key = _key(seed_hex)
    return sorted(serials, key=lambda serial: hmac.digest(key, serial.encode(), "sha256"))


def ranking_script(seed_hex: str) -> str:
    """A program that repeats `rank` on the file `serials.txt`, with nothing but Python's own library."""
    return (
        "import hmac\n"
        f'seed = bytes.fromhex("{_key(seed_hex).hex()}")\n'
        'serials = open("serials.txt").read().split()\n'
        'serials.sort(key=lambda serial: hmac.digest(seed, serial.encode(), "sha256"))\n'
        'print(*serials, sep="\\n")\n'
    )


def _key(seed_hex: str) -> bytes:
    if not re.fullmatch(r"([0-9a-fA-F]{2})+", seed_hex):
        raise InputError(text("The seed must be pairs of hexadecimal digits."), field="seed")
    return bytes.fromhex(seed_hex)


def round_numbers(units: Sequence[Unit], plan: Plan, *, without: Collection[str] = ()) -> dict[str, int]:
    """The round, from 1, that draws each serial. Later units move up into the places of those in `without`."""
    _require_plan_covers(units, plan)
    numbers = {}
    for design in {unit.design for unit in units}:
        own = [unit for unit in units if unit.design == design]
        extra_places = sum(unit.always_drawn for unit in own)
        ends = [extra_places + end for end in accumulate(counts.get(design, 0) for counts in plan)]
        queue = sorted(own, key=lambda unit: not unit.always_drawn)
        for place, unit in enumerate(u for u in queue if u.serial not in without):
            numbers[unit.serial] = 1 + sum(place >= end for end in ends)
    return numbers


def _require_plan_covers(units: Sequence[Unit], plan: Plan) -> None:
    if not units or not plan:
        raise InputError(text("A lot needs at least one isolator and one round."), field="units")
    serial, times = Counter(unit.serial for unit in units).most_common(1)[0]
    if times > 1:
        raise InputError(text("%(serial)s is in the lot more than once.", serial=serial), field="units")
    for design, count in Counter(unit.design for unit in units if not unit.always_drawn).items():
        if sum(counts.get(design, 0) for counts in plan) < count:
            raise InputError(text("The plan does not reach every unit of %(design)s.", design=design), field="plan")
