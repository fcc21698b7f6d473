from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image


def photograph(name="generated.jpg", colour="grey", size=(40, 30), kind="JPEG", **options):
    written = BytesIO()
    Image.new("RGB", size, colour).save(written, kind, **options)
    return SimpleUploadedFile(name, written.getvalue())
