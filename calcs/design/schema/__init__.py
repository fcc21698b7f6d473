"""The one definition of a design file. The parser, the forms and the API's schema are made from it."""

from calcs.design.keys import Key
from calcs.design.schema import product, project
from calcs.text import gettext_noop

__all__ = ["DESIGN_SECTIONS", "PROJECT_SECTIONS", "SECTIONS", "SECTION_LABELS", "Key"]

SECTIONS: dict[str, tuple[Key, ...]] = {
    "": (project.STANDARD, *product.IDENTITY),
    "geometry": product.GEOMETRY,
    "rubber": product.RUBBER,
    "lead": product.LEAD,
    "connection": product.CONNECTION,
    "steel": product.STEEL,
    "tolerances": product.TOLERANCES,
    "loads": project.LOADS,
    "limits": project.LIMITS,
    "declared": project.DECLARED,
}
DESIGN_SECTIONS = ("geometry", "rubber", "lead", "connection", "steel", "tolerances")
PROJECT_SECTIONS = ("loads", "limits", "declared")

SECTION_LABELS = {
    "": gettext_noop("Product"),
    "geometry": gettext_noop("Geometry"),
    "rubber": gettext_noop("Rubber"),
    "lead": gettext_noop("Lead"),
    "connection": gettext_noop("Flanges and bolts"),
    "steel": gettext_noop("Steel"),
    "tolerances": gettext_noop("The design's own tolerances"),
    "loads": gettext_noop("Loads and displacements"),
    "limits": gettext_noop("The engineer's limits"),
    "declared": gettext_noop("Declared values"),
}
