from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.urls import path

from qms.core.access import PUBLIC, allow


@allow(PUBLIC)
def healthz(request: HttpRequest) -> JsonResponse:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return JsonResponse({"status": "ok"})


urlpatterns = [path("healthz", healthz, name="healthz")]
