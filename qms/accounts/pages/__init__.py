from qms.accounts.pages import administration, own_account, signing_in

urlpatterns = [*signing_in.urlpatterns, *own_account.urlpatterns, *administration.urlpatterns]
