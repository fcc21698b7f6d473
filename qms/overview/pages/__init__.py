from qms.overview.pages import home, project

urlpatterns = [*home.urlpatterns, *project.urlpatterns]
