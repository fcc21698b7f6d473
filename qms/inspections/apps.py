from django.apps import AppConfig
from django.db.models import Q

from qms.core.reviews import register_reviewer, review_isolators


class InspectionsConfig(AppConfig):
    name = "qms.inspections"

    def ready(self) -> None:
        from qms.inspections.models import Inspection
        from qms.inspections.review import review
        from qms.instruments.uses import register_measured

        register_reviewer(review)
        register_measured(Inspection, lambda actor, ids: review_isolators(actor, Q(inspections__in=ids)))
