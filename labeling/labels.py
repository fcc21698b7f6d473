"""Labels as PDFs (ISO 22762-3 clause 9, GB 20688.3 clause 10)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from calcs.errors import InputError
from calcs.text import text
from labeling.layout import HEIGHT_MM, QR_MM, Label, Layout, check_fits, lay_out
from labeling.pdf import Sheet, split_pdf
from labeling.qr import qr_pdf_path
from labeling.sheets import grid_for
from labeling.typesetting import POINTS_PER_MM, placed, typeset

__all__ = ["Label", "check_fits", "plans_of", "render_labels", "render_roll", "render_sheets"]


def render_labels(labels: Sequence[Label]) -> list[bytes]:
    """A one-page PDF for each label, in order. Give it the whole run, which is much quicker than one at a time."""
    return split_pdf(render_roll(labels)) if labels else []


def render_roll(labels: Sequence[Label], *, with_qr_codes: bool = True) -> bytes:
    """One PDF, with a page of its own size for each label."""
    plans = plans_of(labels)
    codes = _qr_codes(labels, plans) if with_qr_codes else [""] * len(labels)

    def arrange(drawings: Iterable[str]) -> Iterator[Sheet]:
        for plan, drawing, code in zip(plans, drawings, codes, strict=True):
            yield Sheet(plan.length_mm * POINTS_PER_MM, HEIGHT_MM * POINTS_PER_MM, drawing + code)

    return typeset(labels, plans, arrange)


def render_sheets(labels: Sequence[Label], start_position: int = 1) -> bytes:
    """A4 sheets with lines to cut along. Every place has the length of the longest label."""
    plans = plans_of(labels)
    grid, codes = grid_for(max(plan.length_mm for plan in plans), start_position), _qr_codes(labels, plans)
    outline = f"0.6 G 0.2 w 0 0 {grid.length_mm * POINTS_PER_MM:.3f} {HEIGHT_MM * POINTS_PER_MM:.3f} re S"

    def arrange(drawings: Iterable[str]) -> Iterator[Sheet]:
        sheets = defaultdict(list)
        for index, (drawing, code) in enumerate(zip(drawings, codes, strict=True), start=start_position - 1):
            number, place = divmod(index, grid.places)
            sheets[number].append(placed(drawing + code + outline, *grid.corner_mm(place)))
        for parts in sheets.values():
            yield Sheet(grid.width_mm * POINTS_PER_MM, grid.height_mm * POINTS_PER_MM, "".join(parts))

    return typeset(labels, plans, arrange)


def plans_of(labels: Sequence[Label]) -> list[Layout]:
    if not labels:
        raise InputError(text("There is nothing to print."))
    return [lay_out(label) for label in labels]


def _qr_codes(labels: Sequence[Label], plans: Sequence[Layout]) -> list[str]:
    return [
        placed(qr_pdf_path(label.url), plan.qr_left_mm, (HEIGHT_MM - QR_MM) / 2, scale=QR_MM * POINTS_PER_MM)
        for label, plan in zip(labels, plans, strict=True)
    ]
