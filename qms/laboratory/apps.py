from django.apps import AppConfig

from qms.core.reviews import register_reviewer


class LaboratoryConfig(AppConfig):
    name = "qms.laboratory"

    def ready(self) -> None:
        from qms.laboratory.review import review

        register_reviewer(review)
