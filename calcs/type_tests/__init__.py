"""The items of a type test that each standard requires."""

from calcs.type_tests.items import ALL_ITEMS, Item, Need
from calcs.type_tests.rules import TypeTestRules, required_items

__all__ = ["ALL_ITEMS", "Item", "Need", "TypeTestRules", "required_items"]
