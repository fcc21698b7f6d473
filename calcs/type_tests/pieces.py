"""Test pieces: how one is described, and whether it may stand for the isolator."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from calcs.checks import Check, Verdict
from calcs.design import Geometry, check_scale_model, loaded_area_mm2
from calcs.design.keys import Key
from calcs.errors import InputError
from calcs.text import Text, gettext_noop, text
from calcs.type_tests.items import Item
from calcs.type_tests.subject import Subject
from calcs.type_tests.tables import PIECES

PIECE_CLASSES = {
    "full": gettext_noop("Full-size isolator"),
    "scale_b": gettext_noop("Scale model B"),
    "scale_a": gettext_noop("Scale model A"),
    "standard": gettext_noop("Standard test piece"),
    "shear_block": gettext_noop("Shear block"),
    "specimen": gettext_noop("Rubber specimen"),
}
SCALE_CLASSES = {"scale_a": "A", "scale_b": "B"}
WITH_GEOMETRY = (*SCALE_CLASSES, "standard")
HISTORY_CLAUSE = "ISO 22762-3 6.2.2"  # the other texts say nothing of earlier use or scragging
EARLIER_USES = {
    "none": gettext_noop("None"),
    "programme": gettext_noop("Other items of this programme"),
    "used_up": gettext_noop("Taken to its limit or aged"),
    "other": gettext_noop("An earlier programme, or service"),
}

_FOR_RECORDINGS = gettext_noop("Only for a shear block or a specimen that is read from a rig file.")
_NAME = Key("name", gettext_noop("Serial or mark"), "text", required=True)
_USE = Key("earlier_use", gettext_noop("Earlier use"), "choice", choices=tuple(EARLIER_USES.items()))
_SIZES = (
    Key("area_mm2", gettext_noop("Area that carries the force"), unit="mm²", help=_FOR_RECORDINGS),
    Key("length_mm", gettext_noop("Sheared thickness or gauge length"), unit="mm", high=1000, help=_FOR_RECORDINGS),
)


@dataclass(frozen=True)
class Size:
    """What turns a piece's forces into stresses and its displacements into strains."""

    area_mm2: float
    length_mm: float

    def stress_mpa(self, force_kn: float) -> float:
        return 1000 * force_kn / self.area_mm2


def allowed_pieces(item: Item, subject: Subject) -> tuple[str, ...]:
    if item.subject != "isolator":
        return ("specimen",)
    is_limited = subject.isolator.design.kind == "LRB" and item.id != "isolator.ageing"
    barred = subject.edition.type_tests.lrb_ageing_only if is_limited else ()
    return tuple(name for name in PIECES[item.id] if name not in barred)


def piece_keys(item: Item) -> tuple[Key, ...]:
    """Any class can be recorded. One that the item does not allow makes the test incomplete."""
    if item.subject != "isolator":
        return (_NAME, _USE, *_SIZES)
    classes = tuple(each for each in PIECE_CLASSES.items() if each[0] != "specimen")
    return (
        _NAME,
        Key("piece_class", gettext_noop("Kind of piece"), "choice", required=True, choices=classes),
        Key("compound", gettext_noop("Inner compound"), "text", help=gettext_noop("Of a piece that is not full size.")),
        Key("scragged", gettext_noop("Scragged"), "boolean"),
        _USE,
        *_SIZES,
    )


def size_of(piece: Mapping[str, Any], geometry: Geometry | None, subject: Subject) -> Size:
    if piece.get("piece_class") == "full":
        geometry = subject.isolator.design.geometry
    if geometry:
        return Size(loaded_area_mm2(geometry), geometry.total_rubber_mm)
    for key in _SIZES:
        if piece[key.name] is None:
            raise InputError(text("A rig file cannot be read without it."), field=f"piece.{key.name}")
    return Size(piece["area_mm2"], piece["length_mm"])


def piece_checks(item: Item, subject: Subject, piece: Mapping[str, Any], geometry: Geometry | None) -> Iterator[Check]:
    """A piece that does not serve makes the test incomplete: it says nothing against the design."""
    rules = subject.edition.type_tests

    def check(id: str, title: Text, is_met: bool, note: Text, clause: str = rules.piece_clause) -> Check:
        return Check(id, title, clause, Verdict.PASS if is_met else Verdict.INCOMPLETE, note=note)

    use, missing = piece["earlier_use"], text("No value was given.")
    is_unused = use in ("none", "programme")
    note = Text(EARLIER_USES[use]) if use else missing
    yield check("piece_unused", text("Piece unused before"), is_unused, note, HISTORY_CLAUSE)
    if item.subject != "isolator":
        return
    name, design = piece["piece_class"], subject.isolator.design
    is_allowed, label = name in allowed_pieces(item, subject), Text(PIECE_CLASSES[name])
    refusal = text("%(piece)s: the standard does not allow it for this item.", piece=label)
    yield check("piece_class", text("Kind of piece"), is_allowed, label if is_allowed else refusal)
    scragged = subject.isolator.declared.scragged
    supply = text("The isolators are supplied scragged.") if scragged else text("The isolators are not scragged.")
    note = missing if piece["scragged"] is None else supply
    yield check("piece_scragging", text("Scragged as supplied"), piece["scragged"] is scragged, note, HISTORY_CLAUSE)
    if scragged and item.id == "isolator.ageing" and rules.aged_directly_after_scragging:
        note = text("No other test may come between the scragging and this one.")
        yield check("piece_fresh", text("Aged directly after scragging"), use == "none", note, rules.clauses[item.id])
    if name != "full" or piece["compound"]:
        is_same = (piece["compound"] or "").casefold() == design.compound.casefold()
        note = text("The design's compound is %(code)s.", code=design.compound)
        yield check("piece_compound", text("Piece's compound"), is_same, note)
    if geometry and name in SCALE_CLASSES:
        for each in check_scale_model(design.geometry, geometry, SCALE_CLASSES[name], subject.edition.design):
            yield replace(each, verdict=Verdict.INCOMPLETE) if each.verdict is Verdict.FAIL else each
    elif geometry:
        is_alike = (geometry.hole_filling == "lead") == (design.kind == "LRB")
        yield check("piece_core", text("Piece's core"), is_alike, text("It has lead if the design has, and only then."))
        yield _standard_size_check(geometry, subject)


def _standard_size_check(geometry: Geometry, subject: Subject) -> Check:
    """The sizes are in the test methods, which we do not hold. Scale A's minimum stands in for them."""
    least = subject.edition.design.scale_classes["A"]
    return Check.at_least(
        "piece_size",
        text("Plan size"),
        clause=subject.edition.type_tests.piece_clause,
        value=geometry.shorter_side_mm,
        limit=least.min_diameter_mm if geometry.is_circular else least.min_side_mm,
        unit="mm",
        note=text("† Confirm that this is one of the standard test pieces in your copy of the test methods."),
        otherwise=Verdict.WARNING,
    )
