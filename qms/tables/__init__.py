"""The one reader of rig files and spreadsheets. It needs no Django."""

from qms.tables.limits import MAX_BYTES, MAX_ROWS
from qms.tables.records import Ambiguous, Candidate, Column, ReadOptions, Recording
from qms.tables.rig_files import read_rig_file
from qms.tables.units import DISPLACEMENT_UNITS, FORCE_UNITS, TIME_UNITS

__all__ = [
    "DISPLACEMENT_UNITS",
    "FORCE_UNITS",
    "MAX_BYTES",
    "MAX_ROWS",
    "TIME_UNITS",
    "Ambiguous",
    "Candidate",
    "Column",
    "ReadOptions",
    "Recording",
    "read_rig_file",
]
