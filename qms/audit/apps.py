from django.apps import AppConfig
from django.db.models.signals import post_migrate


class AuditConfig(AppConfig):
    name = "qms.audit"

    def ready(self) -> None:
        from qms.audit.triggers import install_triggers

        post_migrate.connect(install_triggers, sender=self)
