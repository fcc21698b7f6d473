from qms.type_tests.pages import items, programmes, recording, records

urlpatterns = [*programmes.urlpatterns, *items.urlpatterns, *recording.urlpatterns, *records.urlpatterns]
