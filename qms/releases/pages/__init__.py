from qms.releases.pages import public, releasing, shipments

urlpatterns = [*public.urlpatterns, *releasing.urlpatterns, *shipments.urlpatterns]
