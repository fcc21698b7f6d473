from qms.specifications.pages import project_approvals, specifications, type_tests

urlpatterns = [*specifications.urlpatterns, *type_tests.urlpatterns, *project_approvals.urlpatterns]
