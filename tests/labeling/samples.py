"""Generated labels and images."""

import base64
import hashlib
from dataclasses import replace
from io import BytesIO

from PIL import Image, ImageDraw

from labeling.labels import Label


def address(number):
    token = base64.urlsafe_b64encode(hashlib.sha256(str(number).encode()).digest())[:22]
    return f"https://qms.example.com/v/{token.decode()}"


LABEL = Label(maker="Example Rubber", kind="HDR", serial="HDR-2026-007", size_code="D-800", url=address(0))
LONGEST = Label(
    maker="W" * 40, kind="HDR-X", serial="Qg_.-J07" * 4, size_code="1200.5×1000.5", url="https://" + "x" * 142
)


def run_of(count, **changes):
    return [replace(LABEL, serial=f"HDR-2026-{number:03}", url=address(number), **changes) for number in range(count)]


def picture(kind="PNG", mode="RGB", size=(300, 300), ground="white", ink="navy", **options):
    """A bar that is twice as wide as it is high, without its top right quarter."""
    image, file = Image.new(mode, size, ground), BytesIO()
    ImageDraw.Draw(image).rectangle((40, 40, 239, 139), ink)
    ImageDraw.Draw(image).rectangle((140, 40, 239, 89), ground)
    image.save(file, kind, **options)
    return file.getvalue()
