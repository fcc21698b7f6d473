from django.urls import path

from qms.designs.pages import reading, writing

urlpatterns = [
    path("designs/", reading.Designs.as_view(), name="designs"),
    path("designs/new/", writing.NewDesign.as_view(), name="design-new"),
    path("designs/<int:pk>/", reading.DesignDetail.as_view(), name="design"),
    path("designs/<int:pk>/revise/", writing.NewRevision.as_view(), name="revision-new"),
    path("revisions/<int:pk>/", reading.RevisionDetail.as_view(), name="revision"),
    path("revisions/<int:pk>/file/", reading.RevisionFile.as_view(), name="revision-file"),
]
