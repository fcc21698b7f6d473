"""What the installed fonts can print, asked of Fontconfig without loading the PDF renderer."""

import subprocess
import unicodedata
from contextlib import suppress

from calcs.errors import InputError
from labeling.layout import is_fixed_width
from labeling.pdf import MissingGlyphs

_SECONDS = 20
_NO_MATCH = 1  # the exit status of `fc-list --quiet`


def require_glyphs(words: str) -> None:
    """Raises `InputError` if no font has one of the characters. Without `fc-list`, only the renderer can tell."""
    with suppress(OSError, subprocess.TimeoutExpired):
        for character in dict.fromkeys(unicodedata.normalize("NFC", words)):
            if is_fixed_width(character) or unicodedata.category(character)[0] in "MZC":  # which may need no glyph
                continue
            command = ["fc-list", "--quiet", f":charset={ord(character):x}"]
            if subprocess.run(command, capture_output=True, timeout=_SECONDS, check=False).returncode == _NO_MATCH:
                raise InputError(MissingGlyphs([character]).message)
