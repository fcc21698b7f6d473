from django.urls import include, path

urlpatterns = [
    path("api/v1/", include("qms.api_urls")),
    path("", include("qms.page_urls")),
]
