from django.apps import AppConfig
from django.db.models import Q

from qms.core.reviews import review_isolators


class MaterialsConfig(AppConfig):
    name = "qms.materials"

    def ready(self) -> None:
        from qms.instruments.uses import register_measured
        from qms.materials import other_steel  # noqa: F401  (it registers its kind of approval)
        from qms.materials.models import BatchTest

        register_measured(
            BatchTest, lambda actor, ids: review_isolators(actor, Q(makings__run__materials__batch__tests__in=ids))
        )
