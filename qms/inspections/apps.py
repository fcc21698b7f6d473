from django.apps import AppConfig

from qms.core.reviews import register_reviewer


class InspectionsConfig(AppConfig):
    name = "qms.inspections"

    def ready(self) -> None:
        from qms.inspections.review import review

        register_reviewer(review)
