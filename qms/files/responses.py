from django.http import FileResponse

from qms.files.models import StoredFile


def download(stored: StoredFile) -> FileResponse:
    """An upload, which the browser saves and never interprets."""
    return FileResponse(
        stored.open(), as_attachment=True, filename=stored.name, content_type="application/octet-stream"
    )


def show_document(stored: StoredFile) -> FileResponse:
    """A PDF that the product made."""
    return FileResponse(stored.open(), filename=stored.name, content_type="application/pdf")
