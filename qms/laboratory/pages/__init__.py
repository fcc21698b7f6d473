from qms.laboratory.pages import recording, results

urlpatterns = [*recording.urlpatterns, *results.urlpatterns]
