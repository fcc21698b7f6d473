from typing import Any

from django.db.models import Exists, OuterRef
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR
from qms.core.pages import FormPage, Link, Page, Values, link_to
from qms.files.responses import show_document
from qms.production.models import Label, Run
from qms.production.pages.bases import IsolatorPage
from qms.production.printing import LABELS_PER_FILE, label_file, to_label
from qms.production.selectors import labels_of
from qms.production.services import remake_labels


def label_links(run: Run) -> list[Link]:
    """To the run's labels, once they are all made."""
    makings = to_label(run)
    if makings.filter(~Exists(Label.objects.filter(isolator=OuterRef("isolator")))).exists():
        return []
    count = makings.count()
    if 0 < count <= LABELS_PER_FILE:
        return [link_to(_("Print the labels"), "run-labels", run.pk, 1, is_primary=True)]
    return [
        link_to(_("Labels from no. %(first)d") % {"first": start + 1}, "run-labels", run.pk, part)
        for part, start in enumerate(range(0, count, LABELS_PER_FILE), start=1)
    ]


class RunLabels(Page):
    roles = FLOOR

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return label_file(get_object_or_404(Run.objects.visible_to(self.actor), pk=kwargs["pk"]), kwargs["part"])


class IsolatorLabel(IsolatorPage):
    roles = FLOOR

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        label = labels_of([self.object.pk]).get(self.object.pk)
        if label is None or not self.object.has_been_made:
            raise Http404
        return show_document(label.file)


class RemakeLabels(FormPage):
    roles = FLOOR
    section = "runs"
    model = Run
    title = submit_label = _("Make the labels again")
    lead = _("For when the manufacturer's name or public address has changed. A label that reads the same is kept.")
    success_message = _("The labels are being brought up to date.")

    def save(self, values: Values) -> None:
        remake_labels(actor=self.actor, run=self.object)


urlpatterns = [
    path("runs/<int:pk>/labels-<int:part>.pdf", RunLabels.as_view(), name="run-labels"),
    path("runs/<int:pk>/remake-labels/", RemakeLabels.as_view(), name="run-remake-labels"),
    path("labels/<str:serial>.pdf", IsolatorLabel.as_view(), name="label"),
]
