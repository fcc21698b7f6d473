from django.urls import path

from qms.inspections.pages.entry import CorrectInspection, RecordInspection
from qms.inspections.pages.photographs import AddPhotographs, PhotographFile, PhotographPreview
from qms.inspections.pages.record import InspectionDetail, VoidInspection, finding_badges, inspection_link

__all__ = ["finding_badges", "inspection_link", "urlpatterns"]

urlpatterns = [
    path("inspect/<str:serial>/<str:kind>/", RecordInspection.as_view(), name="record-inspection"),
    path("inspections/<int:pk>/", InspectionDetail.as_view(), name="inspection"),
    path("inspections/<int:pk>/correct/", CorrectInspection.as_view(), name="inspection-correct"),
    path("inspections/<int:pk>/void/", VoidInspection.as_view(), name="inspection-void"),
    path("inspections/<int:pk>/photographs/", AddPhotographs.as_view(), name="photographs-add"),
    path("photographs/<int:pk>/file/", PhotographFile.as_view(), name="photograph-file"),
    path("photographs/<int:pk>/preview.jpg", PhotographPreview.as_view(), name="photograph-preview"),
]
