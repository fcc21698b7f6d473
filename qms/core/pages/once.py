"""A form that is sent twice, by a double click or a reload, is saved once."""

import time

from django.core.cache import cache

from qms.core.access import PageRequest
from qms.core.hashing import content_hash

TOKEN_FIELD = "once"
KEPT_S = 3_600
WAIT_S = 30
PAUSE_S = 0.1
SAVING = "saving"

Outcome = tuple[str, str]  # where the first sending led, and its message


class Submission:
    """Two are the same if they come from one showing of a form and hold the same values."""

    def __init__(self, request: PageRequest) -> None:
        files = {name: [(file.name, file.size) for file in files] for name, files in request.FILES.lists()}
        values = {name: sent for name, sent in request.POST.lists() if name != "csrfmiddlewaretoken"}
        self.key = "form:" + content_hash([request.actor.user_id, request.get_full_path(), values, files])
        self.has_token = bool(request.POST.get(TOKEN_FIELD))

    def claim(self) -> Outcome | None:
        """None if this sending is the one to save. Raises `TimeoutError` if another is still being saved."""
        deadline = time.monotonic() + WAIT_S
        while self.has_token and not cache.add(self.key, SAVING, KEPT_S):
            if (outcome := cache.get(self.key, SAVING)) != SAVING:
                return outcome
            if time.monotonic() > deadline:
                raise TimeoutError
            time.sleep(PAUSE_S)
        return None

    def finish(self, outcome: Outcome) -> None:
        if self.has_token:
            cache.set(self.key, outcome, KEPT_S)

    def give_up(self) -> None:
        cache.delete(self.key)
