"""Force-displacement records: finding their cycles and reducing them to properties."""

from calcs.loops.cycles import Loops, find_cycles
from calcs.loops.reduction import Cycle, Rig

__all__ = ["Cycle", "Loops", "Rig", "find_cycles"]
