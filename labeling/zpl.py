"""Labels in ZPL II. Each is a picture of its PDF, so the printer needs no font and no text can become a command."""

import re
from collections.abc import Iterator, Sequence
from contextlib import closing

import numpy as np
from numpy.typing import NDArray

from labeling.labels import plans_of, render_roll
from labeling.layout import HEIGHT_MM, QR_MM, Label
from labeling.pdf import page_dots
from labeling.qr import QUIET_ZONE_MODULES, qr_modules

DOTS_PER_MM = {203: 8, 300: 300 / 25.4}  # a head that is sold as 203 dpi has 203.2

_MAX_FIELD_BYTES = 99_999  # of one ^GF
_REPEATS = re.compile(r"(.)\1{2,}")


def render_zpl(labels: Sequence[Label], dpi: int) -> bytes:
    """A label lies along the roll, since it is longer than a print head is wide."""
    dots_per_mm, formats = DOTS_PER_MM[dpi], []
    with closing(page_dots(render_roll(labels, with_qr_codes=False), dots_per_mm)) as pages:
        for label, plan, dots in zip(labels, plans_of(labels), pages, strict=True):
            code = _qr_dots(label.url, int(QR_MM * dots_per_mm))
            centre_mm = (HEIGHT_MM / 2, plan.qr_left_mm + QR_MM / 2)
            top, left = (round(mm * dots_per_mm - len(code) / 2) for mm in centre_mm)
            dots[top : top + len(code), left : left + len(code)] = code
            formats.append(_format(np.rot90(dots, -1)))
    return "".join(formats).encode("ascii")


def _qr_dots(url: str, room_dots: int) -> NDArray[np.bool_]:
    """With the largest modules of whole dots that leave room for the quiet zone."""
    modules = np.array(qr_modules(url), dtype=bool)
    size = room_dots // (len(modules) + 2 * QUIET_ZONE_MODULES)
    return modules.repeat(size, axis=0).repeat(size, axis=1)


def _format(dots: NDArray[np.bool_]) -> str:
    length, width = dots.shape
    rows = np.packbits(dots, axis=1)
    row_bytes = rows.shape[1]
    step = _MAX_FIELD_BYTES // row_bytes
    bands = {top: rows[top : top + step] for top in range(0, length, step)}
    fields = "".join(
        f"^FO0,{top}^GFA,{band.size},{band.size},{row_bytes},{''.join(_compressed(band))}^FS\n"
        for top, band in bands.items()
    )
    return f"^XA^PW{width}^LL{length}^LH0,0\n{fields}^XZ\n"


def _compressed(rows: NDArray[np.uint8]) -> Iterator[str]:
    """Zebra's scheme for hexadecimal data: a colon repeats the row above, and a comma fills the row with white."""
    above = ""
    for row in rows.tobytes().hex(" ", rows.shape[1]).upper().split():
        inked = row.rstrip("0")
        inked += "0" * (len(inked) % 2)
        yield ":" if row == above else _REPEATS.sub(_counted, inked) + "," * (len(inked) < len(row))
        above = row


def _counted(run: re.Match[str]) -> str:
    """The letters g to z count 20 to 400, and G to Y count 1 to 19. No row has more than 400 digits."""
    twenties, ones = divmod(len(run[0]), 20)
    return (chr(ord("f") + twenties) if twenties else "") + (chr(ord("F") + ones) if ones else "") + run[1]
