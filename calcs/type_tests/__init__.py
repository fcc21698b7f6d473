"""Type tests: the items that each standard requires, and the recording, judging and fitting of each."""

from calcs.type_tests.fits import Fit, can_fit, fit_item
from calcs.type_tests.form import Form
from calcs.type_tests.items import ALL_ITEMS, Item, Need
from calcs.type_tests.judging import (
    describe_item,
    judge_item,
    judge_record,
    read_recording,
    validate_declared,
    validate_record,
)
from calcs.type_tests.pieces import PIECE_CLASSES
from calcs.type_tests.recordings import Reading
from calcs.type_tests.results import Plot, Result, Series, Value
from calcs.type_tests.rules import TypeTestRules, required_items
from calcs.type_tests.subject import Subject, Terms

__all__ = [
    "ALL_ITEMS",
    "PIECE_CLASSES",
    "Fit",
    "Form",
    "Item",
    "Need",
    "Plot",
    "Reading",
    "Result",
    "Series",
    "Subject",
    "Terms",
    "TypeTestRules",
    "Value",
    "can_fit",
    "describe_item",
    "fit_item",
    "judge_item",
    "judge_record",
    "read_recording",
    "required_items",
    "validate_declared",
    "validate_record",
]
