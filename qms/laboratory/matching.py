"""What a file's name says: which isolator was tested, and how."""

import re
import unicodedata
from dataclasses import dataclass

from qms.core.actors import Actor
from qms.laboratory.models import RoutineTest
from qms.orders.models import MAX_SERIAL_LENGTH, Isolator

Kind = RoutineTest.Kind
Span = tuple[int, int]

# Scripts that put no spaces between words are left out, so that a serial may touch them.
_WORD_CHARACTER = re.compile(r"[^\W_\u2e80-\U0010ffff]")
_SERIAL_CHARACTERS = re.compile(r"[A-Z0-9._-]+")
_KIND_WORDS = {
    Kind.COMPRESSION: "compression kv vertical druck compressione compresion compressao сжатие 压缩 壓縮 圧縮 압축",
    Kind.SHEAR: "shear kh horizontal schub cisaillement taglio corte cortante сдвиг 剪切 压剪 せん断 전단",
    Kind.RAMP: "ramp rampe rampa",
}


@dataclass(frozen=True)
class Match:
    """Several isolators, or no kind, are for the uploader to settle."""

    isolators: list[Isolator]
    kind: str


def match_name(actor: Actor, name: str) -> Match:
    """Whole serials in any letter case. One that lies within a longer one does not count."""
    name = unicodedata.normalize("NFKC", name).upper()
    spans = _spans(name)
    # All isolators count, so that a serial out of the uploader's reach is not taken for a shorter one within it.
    found = Isolator.objects.filter(serial_key__in={name[a:b] for a, b in spans})
    ids = dict(found.values_list("serial_key", "pk"))
    matched = [(a, b) for a, b in spans if name[a:b] in ids]
    longest = [(a, b) for a, b in matched if not any(c <= a and b <= d and (c, d) != (a, b) for c, d in matched)]
    wanted = list(dict.fromkeys(ids[name[a:b]] for a, b in longest))
    visible = Isolator.objects.visible_to(actor).select_related("specification__project").in_bulk(wanted)
    isolators = [visible[pk] for pk in wanted] if len(visible) == len(wanted) else []
    rest = "".join(" " if any(a <= place < b for a, b in longest) else each for place, each in enumerate(name))
    return Match(isolators, kind_named(rest))


def kind_named(name: str) -> str:
    """
    >>> kind_named("lot3_Shear2.csv"), kind_named("Compresión"), kind_named("ramp and shear"), kind_named("cramp")
    ('shear', 'compression', '', '')
    """
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))).lower()
    words = set(re.findall(r"[a-zа-я]+", plain))
    kinds = [
        kind.value
        for kind, known in _KIND_WORDS.items()
        if any(word in (words if _WORD_CHARACTER.match(word) else plain) for word in known.split())
    ]
    return kinds[0] if len(kinds) == 1 else ""


def _spans(name: str) -> list[Span]:
    """Every stretch that could be a serial: no letter or digit touches it."""
    free = [not _WORD_CHARACTER.match(each) for each in f" {name} "]
    return [
        (start, stop)
        for run in _SERIAL_CHARACTERS.finditer(name)
        for start in range(*run.span())
        if free[start]
        for stop in range(start + 1, min(run.end(), start + MAX_SERIAL_LENGTH) + 1)
        if free[stop + 1]
    ]
