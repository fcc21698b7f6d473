"""Design files as text."""

import json
import tomllib
from collections.abc import Mapping
from typing import Any

from calcs.design.keys import is_blank
from calcs.errors import InputError
from calcs.text import text

MAX_FILE_BYTES = 64_000


def from_toml(content: bytes) -> dict[str, Any]:
    """A design file's mapping, for `parse_specification`."""
    if len(content) > MAX_FILE_BYTES:
        raise InputError(text("A design file is at most %(most)s kB.", most=MAX_FILE_BYTES // 1000))
    try:
        return tomllib.loads(content.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError(text("A design file is text in UTF-8, and this is not.")) from None
    except (ValueError, RecursionError) as error:
        raise InputError(text("This is not valid TOML: %(cause)s", cause=str(error))) from None


def to_toml(mapping: Mapping[str, Any]) -> str:
    r"""A mapping that the parser accepts, as a design file. Blank values and empty sections are left out.

    >>> to_toml({"geometry": {"layers": 30, "width_mm": None}, "code": "A", "lead": {}})
    'code = "A"\n\n[geometry]\nlayers = 30\n'
    """
    blocks = [_lines({name: value for name, value in mapping.items() if not isinstance(value, Mapping)})]
    for name, section in mapping.items():
        if isinstance(section, Mapping) and (lines := _lines(section)):
            blocks.append(f"[{name}]\n{lines}")
    return "\n".join(blocks)


def _lines(section: Mapping[str, Any]) -> str:
    """TOML reads JSON's strings, numbers, booleans and lists as they are."""
    given = ((name, value) for name, value in section.items() if not is_blank(value))
    return "".join(f"{name} = {json.dumps(value, ensure_ascii=False, default=float)}\n" for name, value in given)
