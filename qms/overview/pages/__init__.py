from qms.overview.pages import find, home, isolator, isolators, project

urlpatterns = [
    *home.urlpatterns,
    *find.urlpatterns,
    *isolators.urlpatterns,
    *isolator.urlpatterns,
    *project.urlpatterns,
]
