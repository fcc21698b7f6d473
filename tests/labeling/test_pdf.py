import logging
import select
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

import pytest

from calcs.errors import InputError
from labeling.errors import RenderError
from labeling.pdf import FONT_STACK, _load_weasyprint, render_pdf, split_pdf
from labeling.qr import qr_data_url
from tests.labeling.reading import page_texts, scan

SVG = "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'>%s</svg>"
REFERENCES = {
    "image": "<img src='%s'>",
    "object": "<object data='%s'></object>",
    "style sheet": "<link rel='stylesheet' href='%s'>",
    "import": "<style>@import url('%s');</style>",
    "background": "<p style='background: url(%s)'>A</p>",
    "font": "<style>@font-face { font-family: F; src: url('%s') }</style>",
    "attachment": "<link rel='attachment' href='%s'>",
    "image in SVG": SVG % "<image href='%s' width='9' height='9'/>",
}


def document(body):
    return f"<!doctype html><style>body {{ font-family: {FONT_STACK} }}</style><body>{body}"


@pytest.fixture
def listener():
    """An address on this machine. A caller would wait in its queue, which must be empty in the end."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/logo.svg"
        assert not select.select([server], [], [], 0)[0]


def run_python(code):
    result = subprocess.run(
        [sys.executable, "-c", code],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        check=True,
    )
    return result.stdout.splitlines()[-1]


def test_chinese_japanese_turkish_and_formulas_print():
    words = "隔震支座 免震ゴム İğneŞç σ≤γ×2"
    assert page_texts(render_pdf(document(words))) == [words]


def test_an_embedded_qr_code_is_drawn():
    url = "https://例.example/v/a'b\"c?d=1&e=<2>"
    assert scan(render_pdf(f'<img style="width: 25mm" src="{qr_data_url(url)}">')) == [[url]]


def test_too_much_text_for_a_qr_code_is_refused():
    with pytest.raises(InputError, match="too long"):
        qr_data_url("x" * 3000)


@pytest.mark.parametrize("reference", REFERENCES.values(), ids=REFERENCES)
def test_nothing_outside_the_document_is_read(reference, tmp_path, listener):
    picture = tmp_path / "logo.svg"
    picture.write_text(SVG % "")
    for url in (listener, picture.as_uri(), "logo.svg"):
        with pytest.raises(RenderError, match="only embedded resources"):
            render_pdf(reference % url)


def test_an_embedded_image_cannot_bring_in_a_file(tmp_path):
    inner = REFERENCES["image in SVG"] % (tmp_path / "logo.svg").as_uri()
    with pytest.raises(RenderError, match="only embedded resources"):
        render_pdf(f"<img src='data:image/svg+xml,{quote(inner)}'>")


def test_links_are_not_resources(listener):
    assert page_texts(render_pdf(f"<p id='top'><a href='{listener}'>A</a><a href='#top'>B</a>")) == ["AB"]


def test_an_unreadable_image_is_an_error_even_with_logging_off(monkeypatch):
    monkeypatch.setattr(logging.getLogger("weasyprint"), "disabled", True)
    with pytest.raises(RenderError, match="could not be drawn"):
        render_pdf("<img src='data:image/png;base64,AAAA'>")


@pytest.mark.parametrize("body", ["A\U0010fffd", SVG % "<text y='9'>\U0010fffd</text>"], ids=["text", "plot"])
def test_a_missing_glyph_is_an_error(body):
    with pytest.raises(RenderError, match=r"U\+10FFFD"):
        render_pdf(document(body))


@pytest.mark.parametrize(
    ("installed", "package"),
    [
        ([], "fonts-dejavu-core"),
        (["Sans"], "fonts-dejavu-core"),
        (["Sans", "Sans-Bold", "SansMono", "SansMono-Bold"], "fonts-noto-cjk"),
    ],
)
def test_a_missing_font_names_its_package(installed, package, tmp_path, monkeypatch):
    """Each document reads the configuration of fonts anew, so this needs no process of its own."""
    fonts = Path(find_spec("matplotlib").origin).with_name("mpl-data") / "fonts" / "ttf"
    for name in installed:
        (tmp_path / name).write_bytes((fonts / f"DejaVu{name}.ttf").read_bytes())
    config = tmp_path / "fonts.conf"
    config.write_text(f"<fontconfig><dir>{tmp_path}</dir><cachedir>{tmp_path}/cache</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(config))
    _load_weasyprint.cache_clear()
    with pytest.raises(RenderError, match=f"install {package}"):
        render_pdf(document("隔震"))


def test_missing_pango_names_its_packages(monkeypatch):
    class NoLibraries:
        def find_spec(self, name, *_):
            if name == "weasyprint":
                raise OSError("cannot load library")  # as cffi does while WeasyPrint is imported

    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setattr(sys, "meta_path", [NoLibraries(), *sys.meta_path])
    _load_weasyprint.cache_clear()
    with pytest.raises(RenderError, match=r"install libpango-1\.0-0, libpangoft2-1\.0-0"):
        render_pdf("A")


def test_importing_and_checking_a_label_loads_no_renderer():
    code = (
        "import sys, labeling.size_codes; from labeling.labels import Label, check_fits; check_fits(Label(*'abcde'));"
        "print({'weasyprint', 'pypdfium2', 'django'} & set(sys.modules))"
    )
    assert run_python(code) == "set()"


def test_threads_get_their_own_pages_and_their_own_errors():
    def work(number):
        broken = "<img src='data:image/png;base64,AAAA'>" * (number % 2)
        try:
            return split_pdf(render_pdf(f"{broken}A{number}<p style='break-before: page'>B"))
        except RenderError:
            return None

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(work, range(8)))
    assert [pdfs and list(map(page_texts, pdfs)) for pdfs in results] == [
        None if n % 2 else [[f"A{n}"], ["B"]] for n in range(8)
    ]
