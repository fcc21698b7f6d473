from qms.specifications.pages import pieces, project_approvals, specifications, trials, type_tests, verifications

urlpatterns = [
    pattern
    for module in (specifications, verifications, trials, pieces, type_tests, project_approvals)
    for pattern in module.urlpatterns
]
