from qms.nonconformances.pages import dispositions, opening, reading, scrapping
from qms.nonconformances.pages.display import (
    nonconformance_of,
    state_badge,
    status_with_return,
    subject_link,
    what_failed,
)

__all__ = ["nonconformance_of", "state_badge", "status_with_return", "subject_link", "urlpatterns", "what_failed"]

urlpatterns = [*reading.urlpatterns, *opening.urlpatterns, *dispositions.urlpatterns, *scrapping.urlpatterns]
