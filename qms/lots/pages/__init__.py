from qms.lots.pages import closing, lots

urlpatterns = [*closing.urlpatterns, *lots.urlpatterns]
