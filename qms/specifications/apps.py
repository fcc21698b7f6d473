from django.apps import AppConfig


class SpecificationsConfig(AppConfig):
    name = "qms.specifications"

    def ready(self) -> None:
        from qms.specifications import approval_kinds  # noqa: F401  (registers them)
