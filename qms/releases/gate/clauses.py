"""The clauses behind those of the gate's demands that no calculation cites."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Clauses:
    design: str
    type_test: str
    quality: str  # the quality programme, which also covers tracing materials
    steel: str
    nonconforming: str


_ISO = Clauses(
    design="ISO 22762-3 7",
    type_test="ISO 22762-3 6.2.2",
    quality="ISO 22762-3 11",
    steel="ISO 22762-3 6.8",
    nonconforming="ISO 22762-3 11",
)
CLAUSES = {
    "iso22762-3:2010": _ISO,
    "gb20688.3:2006": replace(
        _ISO,
        design="GB 20688.3 7",
        type_test="GB 20688.3 9.1.1",
        steel="GB 20688.3 6.6",
        nonconforming="GB 20688.3 9.3.2",
    ),
    "en15129:2009": replace(_ISO, design="EN 15129", type_test="EN 15129 8.2.1.2"),
}
