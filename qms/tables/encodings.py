"""Which encoding a text file has.

Most byte strings decode without error in most code pages, so each decoding is judged by whether it gives words.
"""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

from calcs.errors import InputError
from calcs.text import text
from qms.tables.records import Ambiguous, Candidate

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
# In order of preference among equals.
_CODE_PAGES = (
    "cp1252",
    "gb18030",
    "cp932",
    "cp950",
    "cp949",
    "cp1250",
    "cp1251",
    "cp1254",
    "cp1253",
    "cp1257",
    "euc_jp",
)
# The letters beyond ASCII of each language that a code page serves.
_ALPHABETS = {
    "cp1252": ("äöüß", "àâçéèêëîïôùûœ", "áéíóúñü", "àèéìòù", "ãõáâàçéêíóôú", "åäöé", "æøåé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}
_SCRIPTS = {"cp1251": re.compile("[а-яёіїєґў]+"), "cp1253": re.compile("[ά-ώΐ]+")}
# The national standard that lists a language's everyday characters first, and where they lie in it.
_EVERYDAY = {
    "gb18030": ("gb2312", ((b"\xa1", b"\xa4"), (b"\xb0", b"\xd8"))),
    "cp932": ("shift_jis", ((b"\x81", b"\x83\x97"), (b"\x88", b"\x98\x73"))),
    "euc_jp": ("euc_jp", ((b"\xa1", b"\xa6"), (b"\xb0", b"\xd0"))),
    "cp950": ("big5", ((b"\xa1", b"\xa3"), (b"\xa4", b"\xc6\x7f"))),
    "cp949": ("euc_kr", ((b"\xa1", b"\xa4"), (b"\xb0", b"\xc9"))),
}
_SIGNS = "°±µ²³×·–—‘’“”„«»€£§©®№\xa0"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_HALF_WIDTH_KANA = re.compile("(?:[ｳｶ-ﾄ]ﾞ?|[ﾊ-ﾎ][ﾞﾟ]?|[ｱ-ﾝ])(?:[ｳｶ-ﾄ]ﾞ|[ﾊ-ﾎ][ﾞﾟ]|[ｧ-ﾝ])+")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE_BYTES = 8192
_EQUAL_SCORE = 0.05
# Python lists these as encodings, but no file is written in them.
_ESCAPES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7")


@dataclass(frozen=True)
class Encoding:
    """An encoding, with those that fit the file just as well."""

    name: str
    rivals: tuple[str, ...] = ()

    def require_certain(self, words: str) -> None:
        """Ask if a rival reads these decoded words differently."""
        if not self.rivals:
            return
        raw = words.encode(self.name, "replace")
        readings: dict[str, str] = {}
        for name in (self.name, *self.rivals):
            readings.setdefault(raw.decode(name, "replace"), name)
        if len(readings) > 1:
            candidates = (Candidate(name, f"{name}: {reading[:80]}") for reading, name in readings.items())
            raise Ambiguous(text("The file's text fits several encodings."), field="encoding", candidates=candidates)


def named_encoding(name: str) -> Encoding:
    with suppress(LookupError, ValueError):
        if "a".encode(name) and (known := codecs.lookup(name).name) not in _ESCAPES:
            return Encoding(known)
    raise InputError(text("%(name)s is not a known encoding.", name=name), field="encoding")


def detect_encoding(file: BinaryIO, is_expected: Callable[[str], bool]) -> Encoding:
    """`is_expected` tells the words that such a file is likely to hold."""
    file.seek(0)
    start = file.read(_SAMPLE_BYTES)
    for mark, name in _MARKS:
        if start.startswith(mark):
            return Encoding(name)
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 and min(even, odd) < len(start) / 50:
        return Encoding("utf-16-le" if odd > even else "utf-16-be")
    if len(_CONTROL.findall(start.rstrip(b"\0"))) > len(start) / 50 or start.startswith(b"%PDF"):
        raise InputError(text("The file is neither text nor an xlsx or xls workbook."), field="file")
    sample = _beyond_ascii(file)
    if _decode(sample, "utf-8") is not None:
        return Encoding("utf-8")
    readings = {name: reading for name in _CODE_PAGES if (reading := _decode(sample, name)) is not None}
    if not readings:
        raise InputError(text("The file's encoding was not recognised."), field="encoding")
    scores = {name: _score(reading, name, is_expected) for name, reading in readings.items()}
    best, *rivals = (name for name, score in scores.items() if score >= max(scores.values()) - _EQUAL_SCORE)
    return Encoding(best, tuple(rivals))


def _beyond_ascii(file: BinaryIO) -> bytes:
    """The first distinct lines that are not ASCII, wherever they are."""
    file.seek(0)
    lines: dict[bytes, None] = {}
    while sum(map(len, lines)) < _SAMPLE_BYTES and (chunk := file.read(1 << 16) + file.readline(1 << 16)):
        if not chunk.isascii():
            lines.update(dict.fromkeys(line for line in chunk.splitlines(keepends=True) if not line.isascii()))
    return b"".join(lines)[:_SAMPLE_BYTES]


def _decode(sample: bytes, name: str) -> str | None:
    try:
        return codecs.getincrementaldecoder(name)().decode(sample)
    except UnicodeError:
        return None


def _score(reading: str, name: str, is_expected: Callable[[str], bool]) -> float:
    """The share of the words that look like words, plus a half for each expected one."""
    words = {word for word in _WORD.findall(reading) if not word.isascii()}
    if name in _EVERYDAY:
        plausible = sum(_everyday_share(word, name) for word in words)
    elif name in _SCRIPTS:
        plausible = sum(_is_in_script(word.strip(_SIGNS), _SCRIPTS[name]) for word in words if not _is_sign(word))
    else:
        plausible = max(
            sum(_is_latin(word.strip(_SIGNS), alphabet) for word in words if not _is_sign(word))
            for alphabet in _ALPHABETS[name]
        )
    plausible += sum(map(_is_sign, words)) if name not in _EVERYDAY else 0
    expected = sum(is_expected(part) for word in words for part in _foreign_parts(word, name))
    return plausible / max(len(words), 1) + min(expected, 3) / 2


def _foreign_parts(word: str, name: str) -> list[str]:
    """A word without the ASCII that would be recognised in any encoding."""
    return [word] if name in _ALPHABETS else re.findall("µm|μm|[^A-Za-z]+", word)


def _is_sign(word: str) -> bool:
    """Such as °C, µm and mm²."""
    return word.strip(_SIGNS).isascii() and len(word) <= 4 and sum(not sign.isascii() for sign in word) == 1


def _has_usual_case(word: str) -> bool:
    return word.isupper() or word[1:] == word[1:].lower()


def _is_latin(word: str, alphabet: str) -> bool:
    accented = [letter for letter in word if not letter.isascii()]
    in_alphabet = all(letter in alphabet or letter.lower() in alphabet for letter in accented)
    return in_alphabet and len(accented) <= 0.7 * max(len(word), 2) and _has_usual_case(word)


def _is_in_script(word: str, script: re.Pattern[str]) -> bool:
    return bool(script.fullmatch(word.lower())) and _has_usual_case(word)


def _everyday_share(word: str, name: str) -> float:
    if re.search("[A-Za-z][^A-Za-z]{1,2}[a-z]", word):  # an accented letter that swallowed its neighbour
        return 0
    standard, ranges = _EVERYDAY[name]
    letters = [letter for letter in word if not letter.isascii()]
    everyday = sum(low <= letter.encode(standard, "ignore") < high for letter in letters for low, high in ranges)
    if name == "cp932":
        everyday += sum(map(len, _HALF_WIDTH_KANA.findall(word)))
    return everyday / len(letters)
