from django.apps import AppConfig

from qms.core.reviews import register_reviewer


class LotsConfig(AppConfig):
    name = "qms.lots"

    def ready(self) -> None:
        from qms.lots.models import Lot
        from qms.lots.review import review
        from qms.nonconformances.registry import register_lots

        register_reviewer(review)
        register_lots(Lot)
