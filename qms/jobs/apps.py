from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "qms.jobs"

    def ready(self) -> None:
        from qms.jobs import runner  # noqa: F401  (declares the Celery tasks)

        autodiscover_modules("tasks")
