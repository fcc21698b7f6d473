from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from calcs.errors import InputError
from labeling.emblems import prepare_emblem
from labeling.labels import render_roll
from tests.labeling.printer import inked
from tests.labeling.reading import glyphs
from tests.labeling.samples import LABEL, picture

ACCEPTED = {
    "colour": {},
    "yellow": {"ink": "yellow"},
    "palette": {"mode": "P"},
    "transparent": {"mode": "RGBA", "ground": (0, 0, 0, 0)},
    "16 bits": {"mode": "I;16", "ground": 60_000, "ink": 9_000},
    "JPEG": {"kind": "JPEG", "mode": "CMYK", "ground": (0, 0, 0, 0), "ink": (0, 0, 0, 255)},
}


@pytest.mark.parametrize("options", ACCEPTED.values(), ids=ACCEPTED)
def test_an_emblem_keeps_its_shape_and_stands_left_of_the_text(options):
    pdf = render_roll([replace(LABEL, emblem=prepare_emblem(picture(**options)))])
    dots = np.array(pypdfium2.PdfDocument(pdf)[0].render(scale=254 / 72).to_pil().convert("L")) < 128
    emblem = inked(dots[:, :290])
    assert emblem.shape == pytest.approx((120, 240), abs=2)
    assert emblem[30::60, 60::120].tolist() == [[True, False], [True, True]]
    assert min(glyph.left_mm for glyph in glyphs(pdf)) >= 30


def test_a_photograph_is_turned_upright_and_only_its_picture_is_kept(tmp_path):
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x010E: "private"})
    (tmp_path / "kept").write_bytes(png := prepare_emblem(picture("JPEG", exif=exif) + b"<script>"))
    with Image.open(tmp_path / "kept") as kept:
        assert (kept.format, kept.info, kept.height / kept.width) == ("PNG", {}, pytest.approx(2, abs=0.05))
    assert b"script" not in png


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "not a PNG or JPEG"),
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or JPEG"),
        (lambda: picture("TIFF"), "not a PNG or JPEG"),
        (lambda: picture()[:-200], "damaged"),
        (lambda: picture()[:100] + bytes(9) + picture()[109:], "damaged"),
        (lambda: picture("JPEG")[:-200], "damaged"),
        (lambda: picture(size=(99, 99)), "100 to 4000 pixels"),
        (lambda: picture(size=(4001, 150)), "100 to 4000 pixels"),
        (lambda: picture().ljust(2 * 1024 * 1024 + 1), "larger than 2 MB"),
        (lambda: picture(mode="RGBA", ground=(0, 0, 0, 0), ink="white"), "blank"),
    ],
)
def test_what_is_no_usable_image_is_refused(content, cause, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint sets it
    with pytest.raises(InputError, match=cause):
        prepare_emblem(content())
