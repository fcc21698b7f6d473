from django.http import FileResponse

from qms.inspections.models import Photograph


def show_preview(photograph: Photograph) -> FileResponse:
    """The JPEG that the product made. The upload itself is only ever a download."""
    return FileResponse(photograph.preview.open(), filename=photograph.preview.name, content_type="image/jpeg")
