from django.urls import include, path

urlpatterns = [
    path("", include(f"qms.{module}"))
    for module in (
        "core.pages.urls",
        "factory.pages",
        "accounts.pages",
        "jobs.pages",
        "projects.pages",
        "releases.pages",
        "overview.pages",
        "overview.pages.addresses",
    )
]
