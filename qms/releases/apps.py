from django.apps import AppConfig

from qms.core.reviews import register_reviewer


class ReleasesConfig(AppConfig):
    name = "qms.releases"

    def ready(self) -> None:
        from qms.releases.review import review

        register_reviewer(review, sets_status=True)
