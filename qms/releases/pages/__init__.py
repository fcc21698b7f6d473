from qms.releases.pages import public

urlpatterns = [*public.urlpatterns]
