import base64
import hashlib
import string
from dataclasses import replace

import pytest

from calcs.errors import InputError
from labeling.errors import RenderError
from labeling.labels import Label, check_fits, render_labels
from labeling.layout import is_fixed_width
from labeling.pdf import join_pdfs
from tests.labeling.reading import glyphs, page_sizes_mm, page_texts, scan


def address(number):
    token = base64.urlsafe_b64encode(hashlib.sha256(str(number).encode()).digest())[:22]
    return f"https://qms.example.com/v/{token.decode()}"


LABEL = Label(maker="Example Rubber", kind="HDR", serial="HDR-2026-007", size_code="D-800", url=address(0))
LONGEST = Label(
    maker="W" * 40, kind="HDR-X", serial="Qg_.-J07" * 4, size_code="1200.5×1000.5", url="https://" + "x" * 142
)


def render(**changes):
    (pdf,) = render_labels([replace(LABEL, **changes)])
    return pdf


def test_maker_and_type_stand_above_serial_and_size():
    (words,) = page_texts(render())
    assert [line.split() for line in words.splitlines()] == [["Example", "Rubber", "HDR"], ["HDR-2026-007", "D-800"]]


def test_letters_and_digits_are_larger_than_5_mm():
    """ISO 22762-3 9.3 c), GB 20688.3 10.2."""
    pdf = render(maker=string.ascii_uppercase + string.digits + "İŞĞÇ", serial=string.ascii_lowercase, size_code="S800")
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
    labels = [replace(LABEL, serial=f"A-{number:03}", url=address(number)) for number in range(50)]
    run = join_pdfs(render_labels(labels))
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
    makers = ["W" * 40] + [letters[start : start + 40].ljust(40, "W") for start in range(0, len(letters), 40)]
    pdfs = render_labels([replace(LABEL, maker=maker) for maker in makers])
    line_ends = [max(glyph.right_mm for glyph in glyphs(pdf) if glyph.bottom_mm > 15) for pdf in pdfs]
    assert line_ends == pytest.approx([line_ends[0]] * len(makers), abs=0.05)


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
