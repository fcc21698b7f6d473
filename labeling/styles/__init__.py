"""The style sheets of documents. `document` is the house style, and each kind of document adds its own."""

from importlib.resources import files

from labeling.pdf import FONT_STACK


def style_sheet(*names: str) -> str:
    sheets = (files(__name__).joinpath(f"{name}.css").read_text(encoding="utf-8") for name in names)
    return "".join(sheets).replace("FONT_STACK", FONT_STACK)
