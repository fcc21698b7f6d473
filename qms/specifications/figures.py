"""A stored verification's figures, for pages and the API."""

from django.http import Http404, HttpResponse
from django.utils.translation import gettext

from labeling.calculation.figures import figures_of
from qms.specifications.models import Verification

SVG = "image/svg+xml"


def figure_response(verification: Verification, name: str) -> HttpResponse:
    if (figure := figures_of(verification.calculation).get(name)) is None:
        raise Http404
    return HttpResponse(figure.svg(gettext), content_type=SVG)
