from qms.nonconformances.services.dispositions import (
    close_as_unfounded,
    close_for_void,
    record_rework,
    request_concession,
)
from qms.nonconformances.services.opening import open_by_hand, open_for_failure, open_for_group
from qms.nonconformances.services.scrapping import (
    record_unrelated_cause,
    replace_isolator,
    scrap_concerned,
    scrap_isolator,
)

__all__ = [
    "close_as_unfounded",
    "close_for_void",
    "open_by_hand",
    "open_for_failure",
    "open_for_group",
    "record_rework",
    "record_unrelated_cause",
    "replace_isolator",
    "request_concession",
    "scrap_concerned",
    "scrap_isolator",
]
