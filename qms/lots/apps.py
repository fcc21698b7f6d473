from django.apps import AppConfig

from qms.core.reviews import register_reviewer


class LotsConfig(AppConfig):
    name = "qms.lots"

    def ready(self) -> None:
        from qms.lots.review import review

        register_reviewer(review)
