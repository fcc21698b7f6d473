from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from calcs.calculation import calculate
from calcs.design.figures import Section
from labeling.calculation.figures import NAMES, figures_of
from labeling.calculation.section import LEAD, RUBBER, STEEL, blocks_of
from labeling.symbols import symbols_html
from tests.calcs.design.builders import EN, HDR, LRB, RECESSED, mapping, specification


def words_of(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_the_section_has_the_designs_sizes():
    """257 mm high: 20 layers of 5.5, 19 shims of 3, two flanges of 25, which leaves end plates of 20."""
    blocks = blocks_of(Section.of(specification(LRB).design))
    plates = sorted((bottom, high) for _, bottom, wide, high, colour in blocks if (colour, wide) == (STEEL, 600))
    assert plates == [(25, 20), *((50.5 + 8.5 * n, 3) for n in range(19)), (212, 20)]
    assert {(0, 25, 620, 207, RUBBER), (0, 25, 100, 207, LEAD), (0, 232, 900, 25, STEEL)} <= set(blocks)


def test_threads_draw_what_one_thread_draws():
    figures = figures_of(calculate(mapping(LRB)))
    alone = [figures[name].svg(str) for name in NAMES]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda name: figures[name].svg(str), NAMES)) == alone
    assert "Secant: 174.6 kN at 110 mm, 1.587 kN/mm" in words_of(alone[2])  # 62.83 + 1.016 × 110


def test_a_design_that_fails_wildly_is_still_drawn():
    changes = {
        "loads__max_displacement_mm": 5000,
        "loads__non_seismic_displacement_mm": 1000,
        "loads__min_force_kn": -9,
    }
    file = mapping(HDR, standard=EN, loads__design_displacement_mm=2000, **RECESSED, **changes)
    words = words_of(figures_of(calculate(file))["diagram"].svg(str.upper))
    assert ("BUCKLING" in words, "MAXIMUM FORCE" in words) == (False, True)


@pytest.mark.parametrize(
    ("plain", "html"),
    [
        ("max(P_max, ε_α,d)", "max(P<sub>max</sub>, ε<sub>α,d</sub>)"),
        ("2.4^(-0.12) × t_r^2", "2.4<sup>-0.12</sup> × t<sub>r</sub><sup>2</sup>"),
        ("declared.k2_kn_per_mm or qd_kn", "declared.k2_kn_per_mm or qd_kn"),
        ("<b>K_v</b>", "&lt;b&gt;K<sub>v</sub>&lt;/b&gt;"),
    ],
)
def test_symbols(plain, html):
    assert symbols_html(plain) == html
