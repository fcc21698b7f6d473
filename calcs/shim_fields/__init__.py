"""Stresses in the steel shims of a circular isolator, after Kelly and Konstantinidis (2009). They give no verdict."""

from calcs.shim_fields.analysis import analyse
from calcs.shim_fields.records import Extreme, LoadCase, Profile, ShimAnalysis, Solution

__all__ = ["Extreme", "LoadCase", "Profile", "ShimAnalysis", "Solution", "analyse"]
