"""Reading photographs. It is slow, so it is done before the write that attaches them."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from pathlib import PurePath

from django.core.files import File
from django.utils.translation import gettext as _
from PIL import Image, ImageFile, ImageOps

from qms.core.errors import Invalid
from qms.files.models import StoredFile
from qms.files.services import store, store_bytes

SUFFIXES = {"JPEG": (".jpg", ".jpeg"), "PNG": (".png",), "WEBP": (".webp",)}
MEDIA_TYPES = tuple(f"image/{name.lower()}" for name in SUFFIXES)
MAX_PHOTOGRAPHS = 12  # of one inspection
MAX_MB = 25
MAX_BYTES = MAX_MB * 1024 * 1024
MAX_MEGAPIXELS = 65
PREVIEW_PIXELS = 1_280


@dataclass(frozen=True)
class Picture:
    """In the file store, with rows that a write has yet to add."""

    file: StoredFile
    preview: StoredFile


def read_pictures(files: Sequence[File], *, field: str = "photographs") -> list[Picture]:
    """Nothing is stored unless all of them are photographs."""
    require_room(len(files), field)
    read = [(file, *_read(file, field)) for file in files]
    pictures = []
    for file, suffixes, preview in read:
        stored = store(file, field=field)
        if PurePath(stored.name).suffix.lower() not in suffixes:  # so that a download opens as nothing else
            stored.name = stored.name[-190:] + suffixes[0]
        pictures.append(Picture(stored, store_bytes(preview, "preview.jpg")))
    return pictures


def require_room(count: int, field: str) -> None:
    if count > MAX_PHOTOGRAPHS:
        message = _("An inspection takes at most %(count)d photographs.") % {"count": MAX_PHOTOGRAPHS}
        raise Invalid(message, field=field, code="too_large")


def _read(file: File, field: str) -> tuple[tuple[str, ...], bytes]:
    """The suffixes of its format, and its preview."""
    named = {"name": file.name, "size": MAX_MB, "pixels": MAX_MEGAPIXELS}
    message = _("%(name)s is larger than %(size)d MB or %(pixels)d megapixels.") % named
    too_large = Invalid(message, field=field, code="too_large")
    if file.size > MAX_BYTES:
        raise too_large
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # WeasyPrint turns it on, for the whole process, when it is imported
    try:
        with Image.open(file, formats=list(SUFFIXES)) as image:
            if image.width * image.height <= MAX_MEGAPIXELS * 10**6:
                return SUFFIXES.get(image.format or "", SUFFIXES["JPEG"]), _preview(image)  # some JPEGs open as MPO
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        pass
    except Exception as error:  # the decoders raise many kinds
        raise Invalid(_("%(name)s is not a whole JPEG, PNG or WebP image.") % named, field=field) from error
    raise too_large


def _preview(image: Image.Image) -> bytes:
    """Upright, and made of the pixels alone: nothing else that the file holds reaches a browser."""
    image.thumbnail((PREVIEW_PIXELS, PREVIEW_PIXELS))
    upright = ImageOps.exif_transpose(image).convert("RGBA")
    preview, written = Image.new("RGB", upright.size, "white"), BytesIO()
    preview.paste(upright, mask=upright)
    preview.save(written, "JPEG", quality=85)
    return written.getvalue()
