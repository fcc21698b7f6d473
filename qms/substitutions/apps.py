from django.apps import AppConfig

from qms.core.reviews import register_project_reviewer


class SubstitutionsConfig(AppConfig):
    name = "qms.substitutions"

    def ready(self) -> None:
        from qms.specifications.selectors import register_substitutes
        from qms.substitutions import approval_kinds  # noqa: F401  (registers it)
        from qms.substitutions.review import review_borrowers
        from qms.substitutions.selectors import substitutes_of

        register_substitutes(substitutes_of)
        register_project_reviewer(review_borrowers)
