"""The temperature that someone last typed, offered again while it can still be true."""

import time

from django.http import HttpRequest

KEY = "bench_temperature"
SITTING_HOURS = 2


def remembered_temperature(request: HttpRequest) -> float | None:
    temperature_c, typed_at = request.session.get(KEY, (None, 0))
    return temperature_c if time.time() - typed_at < SITTING_HOURS * 3_600 else None


def remember_temperature(request: HttpRequest, temperature_c: float | None) -> None:
    """Saving it as it was offered does not make it any fresher."""
    if temperature_c != remembered_temperature(request):
        request.session[KEY] = (temperature_c, time.time())
