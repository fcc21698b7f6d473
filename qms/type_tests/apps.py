from django.apps import AppConfig

from qms.core.reviews import register_project_reviewer


class TypeTestsConfig(AppConfig):
    name = "qms.type_tests"

    def ready(self) -> None:
        from qms.instruments.uses import register_measured
        from qms.laboratory.file_uses import register_file_guard
        from qms.type_tests.file_uses import require_new_for_isolator
        from qms.type_tests.models import Record
        from qms.type_tests.review import follow_doubts, review_programmes_of

        register_project_reviewer(review_programmes_of)
        register_measured(Record, follow_doubts)
        register_file_guard(require_new_for_isolator)
