from qms.accounts.pages import administration, signing_in

urlpatterns = [*signing_in.urlpatterns, *administration.urlpatterns]
