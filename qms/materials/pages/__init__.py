from qms.materials.pages import batches, compounds, steel

urlpatterns = [*compounds.urlpatterns, *batches.urlpatterns, *steel.urlpatterns]
