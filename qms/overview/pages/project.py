from collections.abc import Sequence

from django.urls import re_path
from django.utils.translation import gettext_lazy as _

from qms.core.actors import EVERYONE
from qms.core.pages import DetailPage, Link, link_to
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE


class ProjectDetail(DetailPage):
    template_name = "overview/project.html"
    roles = EVERYONE
    section = "projects"
    model = Project
    title = _("Project")

    def get_actions(self) -> Sequence[Link]:
        return [link_to(_("Change"), "project-change", self.object.code)]


urlpatterns = [re_path(rf"^projects/{PROJECT_CODE}/\Z", ProjectDetail.as_view(), name="project")]
