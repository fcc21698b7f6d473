"""`qms calc loop`: read a rig file and reduce its cycles."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict, fields
from io import BytesIO
from pathlib import Path
from typing import Any

from calcs.errors import InputError
from calcs.loops import Cycle, find_cycles
from calcs.numbers import show
from calcs.text import text
from qms.cli.output import print_json, print_table
from qms.tables import MAX_BYTES, Ambiguous, ReadOptions, Recording, read_rig_file
from qms.tables.channels import ROLE_NAMES
from qms.tables.records import RigTest
from qms.tables.units import UNITS

_RECORDED_UNITS = {"displacement": "mm", "force": "kN", "time": "s", "axial": "kN"}
_HEADINGS = {
    "amplitude_mm": "Amplitude, mm",
    "kh_kn_per_mm": "K_h, kN/mm",
    "heq": "h_eq",
    "kd_kn_per_mm": "K_d, kN/mm",
    "qd_kn": "Q_d, kN",
    "energy_kn_mm": "Energy, kN mm",
    "frequency_hz": "Frequency, Hz",
}
_COMPRESSION_HEADINGS = {
    "amplitude_mm": "Amplitude, mm",
    "centre_kn": "Mean force, kN",
    "amplitude_kn": "Amplitude, kN",
    "kh_kn_per_mm": "K_v, kN/mm",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a text file or a workbook, as the rig wrote it")
    parser.add_argument(
        "--test",
        choices=("shear", "compression"),
        default="shear",
        help="reads the horizontal or the vertical channels",
    )
    for role, name in ROLE_NAMES.items():
        or_none = ', or "none"' if role in ("time", "axial") else ""
        parser.add_argument(
            f"--{role}", default="", metavar="COLUMN", help=f"the {name}: a name, or a position from 1{or_none}"
        )
        parser.add_argument(f"--{role}-unit", default="", metavar="UNIT", help=", ".join(UNITS[role]))
    parser.add_argument("--encoding", default="", help="such as utf-8, gb18030, cp932 or cp1252")
    parser.add_argument("--decimal", default="", metavar="MARK", help='the decimal mark: "." or ","')
    parser.add_argument("--sheet", default="", metavar="NAME", help="the workbook's sheet")


def run(arguments: argparse.Namespace) -> int:
    options = ReadOptions(**{option.name: getattr(arguments, option.name) for option in fields(ReadOptions)})
    recording = _read(arguments.file, options, arguments.test)
    compression = arguments.test == "compression"
    loops = find_cycles(recording.displacement_mm, recording.force_kn, recording.time_s, by_force=compression)
    warnings = [str(warning) for warning in (*recording.warnings, *loops.warnings)]
    if arguments.json:
        print_json(
            {"rows": recording.rows, "skipped_rows": recording.skipped_rows}
            | {role: _describe(recording, role) for role in _RECORDED_UNITS}
            | {"options": asdict(recording.options), "warnings": warnings}
            | {"cycles": [cycle.to_json() for cycle in loops.cycles]}
        )
        return 0
    print(f"{recording.rows} rows read, {recording.skipped_rows} skipped\n")
    _print_channels(recording)
    if loops.cycles:
        print()
        _print_cycles(loops.cycles, _COMPRESSION_HEADINGS if compression else _HEADINGS)
    if warnings:
        print("", *(f"Warning: {warning}" for warning in warnings), sep="\n")
    return 0


def _read(path: Path, options: ReadOptions, test: RigTest) -> Recording:
    try:
        with path.open("rb") as file:
            return read_rig_file(file if file.seekable() else BytesIO(file.read(MAX_BYTES + 1)), options, test=test)
    except OSError as error:
        raise InputError(text("Cannot read %(path)s: %(cause)s.", path=str(path), cause=str(error.strerror))) from None
    except InputError as error:
        raise _with_flag(error) from None


def _with_flag(error: InputError) -> InputError:
    flag = f"--{error.field.replace('_', '-')}"
    if isinstance(error, Ambiguous):
        choices = "".join(
            f"\n  {flag} {each.value}" + ("" if each.label == each.value else f"    {each.label}")
            for each in error.candidates
        )
        return InputError(text("%(question)s Choose one:%(choices)s", question=error.message, choices=choices))
    return InputError(error.message, field="" if error.field == "file" else flag)


def _extremes(recording: Recording, role: str) -> tuple[float, float]:
    values = getattr(recording, f"{role}_{_RECORDED_UNITS[role].lower()}")
    return float(values.min()), float(values.max())


def _describe(recording: Recording, role: str) -> dict[str, Any] | None:
    if not (column := recording.chosen.get(role)):
        return None
    least, greatest = _extremes(recording, role)
    suffix = _RECORDED_UNITS[role].lower()
    return {
        "column": column.position,
        "name": column.name,
        "unit": getattr(recording.options, f"{role}_unit"),
        f"min_{suffix}": least,
        f"max_{suffix}": greatest,
    }


def _print_channels(recording: Recording) -> None:
    rows = (
        (ROLE_NAMES[role], column.label, *map(show, _extremes(recording, role)), _RECORDED_UNITS[role])
        for role, column in recording.chosen.items()
    )
    print_table(("Channel", "Column", "Least", "Greatest", "Unit"), rows)


def _print_cycles(cycles: Sequence[Cycle], headings: dict[str, str]) -> None:
    def cells(cycle: Cycle) -> list[str]:
        values = (getattr(cycle, name) for name in headings)
        return ["-" if value is None else show(value) for value in values]

    print_table(("Cycle", "Step", *headings.values()), ((cycle.number, cycle.step, *cells(cycle)) for cycle in cycles))
