from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.urls import path

from qms.core.access import PUBLIC, allow
from qms.core.languages import switch_language


@allow(PUBLIC)
def healthz(request: HttpRequest) -> JsonResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "database_unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


urlpatterns = [path("healthz", healthz, name="healthz"), path("language/", switch_language, name="language")]
