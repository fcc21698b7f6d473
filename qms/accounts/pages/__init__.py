from qms.accounts.pages import signing_in

urlpatterns = [*signing_in.urlpatterns]
