from django.apps import AppConfig

from qms.core.reviews import register_material_reviewer, register_reviewer


class NonconformancesConfig(AppConfig):
    name = "qms.nonconformances"

    def ready(self) -> None:
        from qms.nonconformances.review import review, review_material

        register_material_reviewer(review_material)
        register_reviewer(review)
