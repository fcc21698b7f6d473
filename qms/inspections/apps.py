from django.apps import AppConfig
from django.db.models import Q

from qms.core.reviews import register_reviewer, review_isolators


class InspectionsConfig(AppConfig):
    name = "qms.inspections"

    def ready(self) -> None:
        from qms.inspections.models import Inspection
        from qms.inspections.review import review
        from qms.inspections.selectors import describe_failures
        from qms.instruments.uses import register_measured
        from qms.nonconformances.registry import register_inspections

        register_reviewer(review)
        register_inspections(describe_failures)
        register_measured(Inspection, lambda actor, ids: review_isolators(actor, Q(inspections__in=ids)))
