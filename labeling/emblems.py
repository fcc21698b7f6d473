"""The maker's emblem, as a label printer can print it."""

from io import BytesIO
from typing import TYPE_CHECKING

from calcs.errors import InputError
from calcs.text import text

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_MB = 2
MAX_BYTES = MAX_MB * 1024 * 1024
MIN_PIXELS = 100  # on the longer side
MAX_PIXELS = 4_000

_FORMATS = ("PNG", "JPEG")
_JPEG_END = b"\xff\xd9"
_KEPT_PIXELS = 576  # 600 dpi on the label
_LEAST_CONTRAST = 32  # of 255


def prepare_emblem(content: bytes) -> bytes:
    """A new PNG in black and white, without margins. Nothing of the file is kept but its picture."""
    from PIL import Image, ImageChops, ImageOps

    picture = _read(content)
    red, green, blue, _alpha = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).split()
    # By its darkest channel, so that a bright colour such as yellow is ink too.
    grey = ImageChops.darker(ImageChops.darker(red, green), blue)
    levels = [level for level, count in enumerate(grey.histogram()) if count]
    if levels[-1] - levels[0] < _LEAST_CONTRAST:
        raise InputError(text("In black and white this image is blank. Use a dark emblem on a light ground."))
    grey = ImageOps.autocontrast(grey)
    grey = grey.crop(grey.point(lambda level: 255 * (level < 128)).getbbox())
    scale = _KEPT_PIXELS / max(grey.size)
    grey = grey.resize((max(1, round(grey.width * scale)), max(1, round(grey.height * scale))))
    png = BytesIO()
    Image.frombytes("1", grey.size, grey.convert("1", dither=Image.Dither.NONE).tobytes()).save(png, "PNG")
    return png.getvalue()


def _read(content: bytes) -> "Image":
    from PIL import Image, ImageOps

    if len(content) > MAX_BYTES:
        raise InputError(text("The file is larger than %(limit)s MB.", limit=MAX_MB))
    try:
        _check_whole(content)
        with Image.open(BytesIO(content), formats=_FORMATS) as image:
            if MIN_PIXELS <= max(image.size) <= MAX_PIXELS:
                upright = ImageOps.exif_transpose(image)
                if upright.mode == "I;16":  # which would be clipped to 8 bits, not scaled
                    upright = upright.point(lambda level: level / 257)
                return upright.convert("RGBA")
    except Image.DecompressionBombError:
        pass
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(text("This is not a PNG or JPEG image, or it is damaged.")) from error
    raise InputError(
        text("The image's longer side must have %(least)s to %(most)s pixels.", least=MIN_PIXELS, most=MAX_PIXELS)
    )


def _check_whole(content: bytes) -> None:
    """Once WeasyPrint is loaded, Pillow reads a damaged image without complaint."""
    from PIL import Image

    with Image.open(file := BytesIO(content), formats=_FORMATS) as image:
        if image.format != "PNG" and _JPEG_END not in file.read():
            raise OSError("cut short")
        image.verify()
