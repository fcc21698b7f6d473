from dataclasses import dataclass
from enum import Enum, auto

from django.urls import reverse


class Effect(Enum):
    PENDING = auto()  # it says nothing against what is released, so it takes no release away
    MISSING = auto()  # proof is still to come
    ADVERSE = auto()  # something was found wrong, which puts the isolator on hold


@dataclass(frozen=True)
class Blocker:
    code: str
    message: str
    clause: str
    route: tuple[str | int, ...]  # the name and arguments of the page where it is cleared
    effect: Effect = Effect.MISSING

    @property
    def url(self) -> str:
        return reverse(str(self.route[0]), args=self.route[1:])

    @property
    def is_pending(self) -> bool:
        return self.effect is Effect.PENDING

    @property
    def is_adverse(self) -> bool:
        return self.effect is Effect.ADVERSE

    def describe(self) -> dict[str, str]:
        return {"code": self.code, "message": self.message, "clause": self.clause, "url": self.url}
