from qms.overview.charts import pages as charts
from qms.overview.outlook import pages as outlook
from qms.overview.pages import audit, fault, find, home, isolator, isolators, project
from qms.overview.recall import pages as recall

urlpatterns = [
    *home.urlpatterns,
    *find.urlpatterns,
    *isolators.urlpatterns,
    *isolator.urlpatterns,
    *project.urlpatterns,
    *audit.urlpatterns,
    *fault.urlpatterns,
    *recall.urlpatterns,
    *charts.urlpatterns,
    *outlook.urlpatterns,
]
