"""Reading a test rig's file as the machine wrote it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from calcs.text import Text, text
from qms.tables.body import Body
from qms.tables.channels import Channel, channel_warnings, choose_channels, labels, option_for
from qms.tables.decimals import choose_decimal
from qms.tables.finding import Table, find_table
from qms.tables.numbers import DAY_S
from qms.tables.records import NO_COLUMN, ROLES, Ambiguous, Column, Floats, ReadOptions, Recording, RigTest
from qms.tables.sources import open_sources
from qms.tables.units import CLOCK, UNITS, known_unit
from qms.tables.vocabulary import quantities_named

_DETECT_ALL = ReadOptions()


def read_rig_file(file: BinaryIO, options: ReadOptions = _DETECT_ALL, *, test: RigTest = "shear") -> Recording:
    """Read a seekable text file or workbook. `test` picks the horizontal or the vertical pair of channels.

    Raises `InputError`, whose field is the option that would settle it or "file", and `Ambiguous` for a question.

    >>> from io import BytesIO
    >>> read_rig_file(BytesIO(b"Kraft [N];Weg [cm]\\n500;0,5\\n750;1,5\\n")).displacement_mm
    array([ 5., 15.])
    """
    table = find_table(open_sources(file, encoding=options.encoding, sheet=options.sheet, is_expected=_is_rig_word))
    try:
        channels = _choose_channels(table, options, test)
        decimal = choose_decimal(table, [channel.column for channel in channels.values()], options.decimal)
    except Ambiguous as question:
        question.columns, question.head = table.columns, table.head
        raise
    body = Body(table, channels, decimal)
    dead = body.dead_positions()
    columns = tuple(replace(column, dead=column.position in dead) for column in table.columns)
    chosen = {role: columns[channel.index] for role, channel in channels.items()}
    values = {role: _converted(body.numbers(role), role, channel.unit) for role, channel in channels.items()}
    return Recording(
        displacement_mm=values["displacement"],
        force_kn=values["force"],
        time_s=values.get("time"),
        axial_kn=values.get("axial"),
        skipped_rows=body.skipped_rows,
        columns=columns,
        chosen=chosen,
        options=_resolved(table, channels, decimal),
        head=table.head,
        warnings=(
            *channel_warnings(table, channels, test),
            *body.warnings(),
            *_value_warnings(columns, chosen, values),
        ),
    )


def _is_rig_word(word: str) -> bool:
    return bool(quantities_named(word) or (len(word) > 1 and known_unit(word)))


def _choose_channels(table: Table, options: ReadOptions, test: RigTest) -> dict[str, Channel]:
    """A doubt about the encoding matters only where it may be why a name was not understood."""
    encoding = table.source.encoding
    try:
        channels = choose_channels(table, options, test)
    except Ambiguous:
        encoding.require_certain(labels(column for column in table.columns if not column.label.isascii()))
        raise
    encoding.require_certain(labels(c.column for c in channels.values() if not quantities_named(c.column.name)))
    return channels


def _converted(numbers: Floats, role: str, unit: str) -> Floats:
    if unit == CLOCK:
        steps = np.diff(numbers, prepend=numbers[0])
        midnights = np.cumsum((steps < -DAY_S / 2) & (steps > -DAY_S))
        return numbers - numbers[0] + DAY_S * midnights
    numbers *= UNITS[role][unit]
    return numbers


def _resolved(table: Table, channels: Mapping[str, Channel], decimal: str) -> ReadOptions:
    columns = {
        role: option_for(channels[role].column, table.columns) if role in channels else NO_COLUMN for role in ROLES
    }
    units = {f"{role}_unit": channel.unit for role, channel in channels.items()}
    return ReadOptions(
        **columns, **units, encoding=table.source.encoding.name, decimal=decimal, sheet=table.source.sheet
    )


def _value_warnings(
    columns: tuple[Column, ...], chosen: Mapping[str, Column], values: Mapping[str, Floats]
) -> Iterator[Text]:
    held_load = chosen["axial"] if "axial" in chosen and values["axial"][0] else None
    dead = [c for c in columns if c.dead and c != held_load and (c.name or c.unit or c in chosen.values())]
    if dead:
        yield text("Dead channels, whose value never changes: %(columns)s.", columns=labels(dead))
    if "time" in values and (backwards := values["time"][1:] < values["time"][:-1]).any():
        yield text(
            "The time goes back at data row %(row)s, so the file may hold more than one test.",
            row=int(backwards.argmax()) + 2,
        )
