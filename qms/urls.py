from django.urls import include, path

urlpatterns = [
    path("api/v1/", include("qms.api_urls")),
    path("", include("qms.page_urls")),
]
handler400 = "qms.core.api.problems.bad_request"
handler500 = "qms.core.api.problems.server_error"
