"""Parsing many clean lines at once. Anything unusual is left to the row-by-row reader, which has the same results."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qms.tables.channels import Channel
from qms.tables.finding import Table
from qms.tables.lines import SPACES
from qms.tables.numbers import OVERLOAD, parse_clock
from qms.tables.units import CLOCK

_WATCHED_LENGTH = 32


def parse_lines(
    lines: list[str], table: Table, channels: Mapping[str, Channel], decimal: str, watched: Collection[int]
) -> list[NDArray[Any]] | None:
    """Every column: numbers for the channels, text with decimal points for the watched ones, initials for the rest.

    None unless every line is blank or a whole row with a number in each channel.
    """
    used = {channel.index for channel in channels.values()}
    if max(used) >= table.cell_count or not any(map(str.strip, lines)):
        return None
    types = [
        "f8" if index in used else f"U{_WATCHED_LENGTH if index in watched or not index else 1}"
        for index in range(table.cell_count)
    ]
    try:
        records = np.loadtxt(
            lines if decimal == "." else _with_points(lines, table.separator),
            dtype=np.dtype([("", kind) for kind in types]),
            delimiter=None if table.separator == SPACES else table.separator,
            quotechar='"',
            comments=None,
            converters={channel.index: _clock for channel in channels.values() if channel.unit == CLOCK} or None,
            ndmin=1,
        )
    except ValueError:
        return None
    if len(records) != len(lines) and len(records) != len(lines) - lines.count(""):
        return None  # an open quote has swallowed lines
    columns = [records[name] for name in records.dtype.names or ()]
    if not all(np.abs(columns[index]).max() < OVERLOAD for index in used):
        return None
    if any((column != "").any() for column in columns[len(table.columns) :]):
        return None
    if 0 not in used and not table.labelled and _begins_with_words(columns[0]):
        return None
    return columns


def _clock(cell: str) -> float:
    seconds = parse_clock(cell)
    return np.nan if seconds is None else seconds


def _begins_with_words(cells: NDArray[np.str_]) -> bool:
    initials = np.strings.lstrip(cells).astype("U1").view(np.uint32)
    return bool(((initials >= ord("A")) | (initials == ord("#"))).any())


def _with_points(lines: list[str], separator: str) -> list[str]:
    """Decimal commas become points, and points become something that no number holds."""
    joined = "\n".join(lines).replace(".", "_")
    if separator != ",":
        return joined.replace(",", ".").split("\n")
    parts = joined.split('"')
    parts[1::2] = [quoted.replace(",", ".") for quoted in parts[1::2]]
    return '"'.join(parts).split("\n")
