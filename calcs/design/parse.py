"""From a design file's mapping to the frozen records, refusing whatever cannot be built or loaded."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from calcs.design import consistency, model
from calcs.design.keys import MAX_TEXT_LENGTH, Key, is_blank
from calcs.design.schema import DESIGN_SECTIONS, PROJECT_SECTIONS, SECTIONS
from calcs.design.schema.product import IDENTITY
from calcs.errors import InputError
from calcs.text import text

_RECORDS: dict[str, Any] = {
    "": dict,
    "geometry": model.Geometry,
    "rubber": model.Rubber,
    "lead": model.Lead,
    "connection": model.Connection,
    "steel": model.Steel,
    "tolerances": model.Tolerances,
    "loads": model.Loads,
    "limits": model.Limits,
    "declared": model.Declared,
}
_OPTIONAL_SECTIONS = ("lead", "connection")


def parse_specification(mapping: Mapping[str, Any]) -> model.Specification:
    """A whole design file."""
    top = _read_keys("", mapping, SECTIONS[""], sections=DESIGN_SECTIONS + PROJECT_SECTIONS)
    standard = top.pop("standard")
    design = _design(top, mapping)
    sections = {name: parse_section(name, mapping.get(name)) for name in PROJECT_SECTIONS}
    return model.Specification(standard=standard, design=design, **sections)


def parse_design(mapping: Mapping[str, Any]) -> model.Design:
    """A design file without its standard, loads, limits and declared values."""
    return _design(_read_keys("", mapping, IDENTITY, sections=DESIGN_SECTIONS), mapping)


def parse_section(name: str, mapping: Mapping[str, Any] | None) -> Any:
    """One section's record, such as `Rubber` for "rubber". The top level, "", gives a dict."""
    values = _read_keys(name, {} if mapping is None else mapping, SECTIONS[name])
    if name == "geometry":
        values["hole_count"] = _hole_count(values["hole_count"], values["hole_diameter_mm"])
    record = _RECORDS[name](**values)
    if name in consistency.SECTION_RULES:
        consistency.SECTION_RULES[name](record)
    return record


def _design(identity: dict[str, Any], mapping: Mapping[str, Any]) -> model.Design:
    identity["cover_compound"] = identity["cover_compound"] or identity["compound"]
    given = (name for name in DESIGN_SECTIONS if name not in _OPTIONAL_SECTIONS or _has_values(mapping.get(name)))
    design = model.Design(**identity, **{name: parse_section(name, mapping.get(name)) for name in given})
    consistency.require_buildable(design)
    return design


def _has_values(section: object) -> bool:
    return not all(map(is_blank, section.values() if isinstance(section, Mapping) else [section]))


def _hole_count(count: int | None, diameter_mm: float) -> int:
    if not diameter_mm:
        if count and count > 1:
            raise InputError(text("Give the diameter of the holes."), field="geometry.hole_diameter_mm")
        return 0
    if count == 0:
        raise InputError(text("A hole diameter is given, so there is at least one hole."), field="geometry.hole_count")
    return count or 1


def _read_keys(section: str, mapping: object, keys: Sequence[Key], sections: Sequence[str] = ()) -> dict[str, Any]:
    if not isinstance(mapping, Mapping):
        raise InputError(text("Give a table of keys and values."), field=section)
    known = [*(key.name for key in keys), *sections]
    for name in mapping:
        if name not in known:
            raise _unknown_key(section, ascii(name).strip("'")[:MAX_TEXT_LENGTH], known)
    return {key.name: key.read(mapping.get(key.name), _dotted(section, key.name)) for key in keys}


def _unknown_key(section: str, name: str, known: Sequence[str]) -> InputError:
    homes = [_dotted(other, name) for other, keys in SECTIONS.items() for key in keys if key.name == name]
    guesses = [home for home in homes if home != _dotted(section, name)] or get_close_matches(name.lower(), known)
    message = text("Unknown key. Did you mean %(guess)s?", guess=guesses[0]) if guesses else text("Unknown key.")
    return InputError(message, field=_dotted(section, name))


def _dotted(section: str, name: str) -> str:
    return f"{section}.{name}" if section else name
