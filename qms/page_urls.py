from django.urls import include, path

urlpatterns = [
    path("", include(f"qms.{module}"))
    for module in (
        "core.pages.urls",
        "audit.pages",
        "factory.pages",
        "accounts.pages",
        "jobs.pages",
        "mail.pages",
        "projects.pages",
        "approvals.pages",
        "instruments.pages",
        "materials.pages",
        "designs.pages",
        "specifications.pages",
        "orders.pages",
        "production.pages",
        "nonconformances.pages",
        "inspections.pages",
        "laboratory.pages",
        "type_tests.pages",
        "substitutions.pages",
        "lots.pages",
        "releases.pages",
        "dossiers.pages",
        "imports.pages",
        "overview.pages",
    )
]
