import re
import string
from dataclasses import replace

import pytest

from calcs.errors import InputError
from labeling.errors import RenderError
from labeling.labels import check_fits, render_labels, render_roll, render_sheets
from labeling.layout import is_fixed_width
from tests.labeling.reading import glyphs, page_sizes_mm, page_texts, scan
from tests.labeling.samples import LABEL, LONGEST, run_of


def render(**changes):
    (pdf,) = render_labels([replace(LABEL, **changes)])
    return pdf


def test_maker_and_type_stand_above_serial_and_size():
    (words,) = page_texts(render())
    assert [line.split() for line in words.splitlines()] == [["Example", "Rubber", "HDR"], ["HDR-2026-007", "D-800"]]


def test_one_line_has_the_same_order_on_one_baseline():
    pdf = render(is_one_line=True, maker="震EXEMPT", serial="1")
    assert "".join(page_texts(pdf)[0].split()) == "震EXEMPTHDR1D-800"
    bottoms = [glyph.bottom_mm for glyph in glyphs(pdf) if glyph.character in "EXMPTHDR1"]
    assert max(bottoms) - min(bottoms) < 0.05


def test_a_line_that_is_too_long_is_refused():
    """60 cells and three gaps of 2 take 367.6 mm, and the QR code and margins 32 mm."""
    assert page_sizes_mm(render(is_one_line=True, maker="W" * 40)) == [(400, 30)]
    with pytest.raises(InputError, match=r"layout: .* 410 mm"):
        render(is_one_line=True, maker="W" * 40, kind="HDRX")


def test_sheets_are_filled_across_and_down_from_the_start_position():
    """Labels of 140 mm go in two columns and six rows on a sheet that lies sideways."""
    labels = run_of(4)
    pdf = render_sheets(labels, start_position=10)
    assert page_sizes_mm(pdf) == [(297, 210)] * 2
    assert [sorted(codes) for codes in scan(pdf)] == [sorted(each.url for each in labels[:3]), [labels[3].url]]
    assert [re.findall(r"HDR-\S+", words) for words in page_texts(pdf)] == [
        [e.serial for e in labels[:3]],
        [labels[3].serial],
    ]
    alone, starts = glyphs(render())[0], [glyph for glyph in glyphs(pdf) if glyph.character == "E"]
    corners = [(round(g.left_mm - alone.left_mm, 1), round(g.top_mm - alone.top_mm, 1)) for g in starts]
    assert corners == [(148.5, 45), (8.5, 15), (148.5, 15)]
    for refused, position, field in (
        (LABEL, 0, "start_position"),
        (LABEL, 13, "start_position"),
        (LONGEST, 1, "format"),
    ):
        with pytest.raises(InputError, match=field):
            render_sheets([refused], position)


@pytest.mark.parametrize("way", [render_roll, render_sheets])
def test_letters_and_digits_are_larger_than_5_mm(way):
    """ISO 22762-3 9.3 c), GB 20688.3 10.2."""
    pdf = way(
        [replace(LABEL, maker=string.ascii_uppercase + "İŞĞÇ", serial=string.ascii_lowercase, size_code=string.digits)]
    )
    measured = [glyph for glyph in glyphs(pdf) if glyph.character.isalnum()]
    assert {glyph.character for glyph in measured} == set(string.ascii_letters + string.digits + "İŞĞÇ")
    assert min(glyph.top_mm - glyph.bottom_mm for glyph in measured) > 5
    assert min(glyph.cell_mm for glyph in measured) > 5


@pytest.mark.parametrize(
    "label",
    [LABEL, LONGEST, replace(LONGEST, maker="震" * 20), replace(LABEL, maker="A", serial="1")],
    ids=["usual", "longest", "longest Chinese", "shortest"],
)
def test_all_text_is_on_the_label_at_full_size_and_clear_of_the_qr_code(label):
    (pdf,) = render_labels([label])
    ((length_mm, height_mm),) = page_sizes_mm(pdf)
    printed = glyphs(pdf)
    assert "".join(g.character for g in printed) == (label.maker + label.kind + label.serial + label.size_code).replace(
        " ", ""
    )
    assert all(
        2 < g.left_mm < g.right_mm < length_mm - 29 and 1 < g.bottom_mm < g.top_mm < height_mm - 1 for g in printed
    )
    assert all(g.top_mm - g.bottom_mm > 5 for g in printed if g.character.isalnum())
    assert scan(pdf) == [[label.url]]


def test_each_label_of_a_run_has_the_length_of_its_own_text():
    pdfs = render_labels([LABEL, LONGEST, replace(LABEL, maker="A", serial="1"), LABEL])
    assert [page_sizes_mm(pdf) for pdf in pdfs] == [[(140, 30)], [(300, 30)], [(100, 30)], [(140, 30)]]


def test_every_label_in_a_run_of_50_has_its_own_serial_and_a_code_that_decodes_at_203_dpi():
    labels = run_of(50)
    run = render_roll(labels)
    assert scan(run) == [[label.url] for label in labels]
    assert [words.split()[3:] for words in page_texts(run)] == [[label.serial, "D-800"] for label in labels]


@pytest.mark.parametrize(
    "maker",
    [
        "示例隔震橡胶有限公司",
        "株式会社サンプルゴム",
        "Örnek Kauçuk İğne A.Ş.",
        "CÔNG TY VÍ DỤ VIỆT",
        "<b>A&amp;B</b> <img src=x> 'x' \"y\"",
        "</style></div><!-- %(x)s {0}",
    ],
)
def test_the_makers_name_prints_as_typed(maker):
    assert "".join(glyph.character for glyph in glyphs(render(maker=maker))).startswith(maker.replace(" ", "") + "HDR")


def test_every_letter_that_is_counted_as_one_cell_prints_in_one():
    letters = "".join(c for c in map(chr, range(0x2100)) if is_fixed_width(c) and c.isalpha())
    makers = ["W" * 39] + [letters[start : start + 39].ljust(39, "W") for start in range(0, len(letters), 39)]
    pdfs = render_labels([replace(LABEL, maker=maker + "|") for maker in makers])
    ends = [next(glyph.right_mm for glyph in glyphs(pdf) if glyph.character == "|") for pdf in pdfs]
    assert ends == pytest.approx([ends[0]] * len(makers), abs=0.05)


def test_a_letter_typed_with_a_separate_accent_takes_one_cell():
    assert page_texts(render(maker="S\u0327" * 40))[0].startswith("Ş" * 40)


def test_no_labels_make_no_files():
    assert render_labels([]) == []


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *((field, getattr(LONGEST, field) + "1") for field in ("maker", "kind", "serial", "size_code", "url")),
        ("maker", "震" * 20 + "A"),
        ("maker", " "),
        ("maker", "Two\nlines"),
        ("maker", "\u202eExample"),
        ("serial", ""),
        ("serial", "震"),
        ("serial", "A\x001"),
        ("url", ""),
    ],
)
def test_what_cannot_be_printed_whole_is_refused_by_field(field, value):
    label = replace(LABEL, **{field: value})
    for attempt in (lambda: check_fits(label), lambda: render_labels([LABEL, label])):
        with pytest.raises(InputError) as refusal:
            attempt()
        assert refusal.value.field == field


def test_characters_wider_than_their_cells_are_refused_rather_than_cut():
    with pytest.raises(InputError, match=r"maker: .* too wide"):
        render(maker="Ǆ" * 20)


def test_a_character_that_no_font_has_is_an_error():
    with pytest.raises(RenderError, match=r"U\+30000"):
        render(maker="\U00030000")
