from typing import Any

from django.urls import re_path
from django.utils.translation import gettext_lazy as _

from qms.approvals.pages import SubmitPage
from qms.laboratory.double_shear import DOUBLE_SHEAR
from qms.projects.models import Project
from qms.projects.pages import PROJECT_CODE


class SubmitDoubleShear(SubmitPage):
    template_name = "laboratory/double_shear_form.html"
    kind = DOUBLE_SHEAR
    model = Project
    title = _("Ask the engineer to approve double shear")
    lead = _("Until the engineer approves, each isolator is tested alone.")

    def get_context(self) -> dict[str, Any]:
        return {"content": DOUBLE_SHEAR.content(self.object)}


urlpatterns = [re_path(rf"^double-shear/{PROJECT_CODE}/\Z", SubmitDoubleShear.as_view(), name="double-shear-submit")]
