"""The ± tolerances in mm that ISO 22762-3:2010 and GB 20688.3-2006 share. None means that the table has none."""

from fractions import Fraction

from calcs.numbers import Number, exact

MAX_OFFSET_MM = 5
MAX_FLATNESS_MM = 3
MAX_FLATNESS_PERCENT = 0.25

# Columns go by the flange's size, which is below the heading. Rows go by thickness: (above, up to and including).
FlangeTable = tuple[tuple[int, ...], dict[tuple[int, int], tuple[float, ...]]]

FLANGE_PLAN: FlangeTable = (  # ISO Table 12, GB Table 15
    (1000, 3150, 6000),
    {
        (6, 27): (2.0, 2.5, 3.0),
        (27, 50): (2.5, 3.0, 3.5),
        (50, 100): (3.5, 4.0, 4.5),
    },
)
FLANGE_THICKNESS: FlangeTable = (  # ISO Table 13, GB Table 16
    (1600, 2000),
    {
        (16, 25): (0.65, 0.75),
        (25, 40): (0.70, 0.80),
        (40, 63): (0.80, 0.95),
        (63, 100): (0.90, 1.10),
    },
)


def plan_tolerance_mm(size_mm: Number, *, is_recessed: bool) -> Fraction:
    """On a diameter or side with its cover rubber (ISO 8.3.2 and Table 11; GB 8.2 and Table 14).

    >>> float(plan_tolerance_mm(1020, is_recessed=False)), float(plan_tolerance_mm(1020, is_recessed=True))
    (10.2, 4.08)
    """
    if is_recessed:
        return max(Fraction(2), exact(size_mm) * exact(0.4) / 100)
    return min(max(Fraction(5), exact(size_mm) / 100), Fraction(15))


def height_tolerance_mm(height_mm: Number) -> Fraction:
    """On the mean of four heights (ISO 8.4.2; GB 8.3).

    >>> float(height_tolerance_mm(257))
    3.855
    """
    return min(exact(height_mm) * exact(1.5) / 100, Fraction(6))


def flange_tolerance_mm(table: FlangeTable, *, size_mm: float, thickness_mm: float) -> float | None:
    """From one of the two tables above.

    >>> flange_tolerance_mm(FLANGE_PLAN, size_mm=1400, thickness_mm=36)
    3.0
    """
    columns, rows = table
    for (above, up_to), row in rows.items():
        if above < thickness_mm <= up_to:
            return next((cell for below, cell in zip(columns, row, strict=True) if size_mm < below), None)
    return None


def bolt_position_tolerance_mm(size_mm: float) -> float | None:
    """On the position of a bolt hole (ISO Table 14; GB Table 17).

    >>> bolt_position_tolerance_mm(1250), bolt_position_tolerance_mm(400)
    (1.2, None)
    """
    return next((cell for above, cell in ((2000, 2.0), (1000, 1.2), (400, 0.8)) if size_mm > above), None)
