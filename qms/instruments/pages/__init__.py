from qms.instruments.pages import calibrations, faults, instruments

urlpatterns = [*instruments.urlpatterns, *calibrations.urlpatterns, *faults.urlpatterns]
