from qms.overview.pages import audit, fault, find, home, isolator, isolators, project

urlpatterns = [
    *home.urlpatterns,
    *find.urlpatterns,
    *isolators.urlpatterns,
    *isolator.urlpatterns,
    *project.urlpatterns,
    *audit.urlpatterns,
    *fault.urlpatterns,
]
