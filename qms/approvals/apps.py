from django.apps import AppConfig

from qms.core.reviews import register_project_reviewer


class ApprovalsConfig(AppConfig):
    name = "qms.approvals"

    def ready(self) -> None:
        from qms.approvals.review import record_lapses

        register_project_reviewer(record_lapses)
