from django.apps import AppConfig
from django.db.models import Q

from qms.core.reviews import register_reviewer, review_isolators


class LaboratoryConfig(AppConfig):
    name = "qms.laboratory"

    def ready(self) -> None:
        from qms.instruments.uses import register_measured
        from qms.laboratory.models import RoutineTest
        from qms.laboratory.review import review

        register_reviewer(review)
        register_measured(RoutineTest, lambda actor, ids: review_isolators(actor, Q(routine_tests__in=ids)))
