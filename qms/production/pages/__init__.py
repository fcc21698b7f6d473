from qms.production.pages import labels, making, runs

urlpatterns = [*making.urlpatterns, *runs.urlpatterns, *labels.urlpatterns]
