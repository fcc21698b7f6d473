import string
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest

from labeling.emblems import prepare_emblem
from labeling.labels import render_roll
from labeling.zpl import render_zpl
from tests.labeling.printer import inked, printed, scanned
from tests.labeling.samples import LABEL, LONGEST, picture, run_of

HEADS = pytest.mark.parametrize(("dpi", "per_mm"), [(203, 8), (300, 300 / 25.4)])


def test_every_code_of_a_run_of_50_decodes_at_203_dpi():
    labels = run_of(50)
    assert [scanned(dots) for dots in printed(render_zpl(labels, 203))] == [[label.url] for label in labels]


@HEADS
def test_capitals_and_digits_are_larger_than_5_mm_in_dots(dpi, per_mm):
    """ISO 22762-3 9.3 c), GB 20688.3 10.2. Spaces part the characters, so that each pair of cells holds one."""
    characters = string.ascii_uppercase + string.digits
    labels = [replace(LABEL, maker=" ".join(part), kind="X") for part in (characters[:18], characters[18:])]
    for dots in printed(render_zpl(labels, dpi)):
        line = dots[: len(dots) // 2, : -round(29 * per_mm)]
        edges = np.flatnonzero(np.diff(line.any(axis=0))).reshape(-1, 2)[:-1] + 1
        assert len(edges) == 18
        assert min(len(inked(line[:, left:right])) for left, right in edges) / per_mm > 5
        assert np.diff(edges.mean(axis=1)).min() / 2 / per_mm > 5


@HEADS
def test_the_dots_show_what_the_pdf_shows_with_qr_modules_of_whole_dots(dpi, per_mm):
    labels = [
        replace(LABEL, maker="隔震 ゴム İğŞç", is_one_line=True),
        replace(LABEL, maker="^XZ~JR^FD_5E,:\\&"),
        replace(LONGEST, emblem=prepare_emblem(picture())),
    ]
    pages = pypdfium2.PdfDocument(render_roll(labels))
    # ISO/IEC 18004: at level M, 48 bytes take version 4 and 150 bytes version 8.
    for label, page, dots, modules in zip(labels, pages, printed(render_zpl(labels, dpi)), (33, 33, 49), strict=True):
        assert dots.shape == pytest.approx((30 * per_mm, page.get_width() / 72 * 25.4 * per_mm), abs=1)
        seen = np.array(page.render(scale=2).to_pil().convert("L").resize(dots.shape[::-1])) < 128
        text, code = np.s_[:, : -round(29 * per_mm)], inked(dots[:, -round(29 * per_mm) :])
        assert (dots[text] & seen[text]).sum() > 0.85 * (dots[text] | seen[text]).sum()
        size = len(code) // modules
        assert np.array_equal(code, code[::size, ::size].repeat(size, 0).repeat(size, 1))
        assert 3 <= size <= 28 * per_mm / (modules + 8)
        assert scanned(dots) == [label.url]
