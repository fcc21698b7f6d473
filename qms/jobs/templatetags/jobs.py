from typing import Any

from django import template
from django.db import models
from django.db.models import Q
from django.template import RequestContext

from qms.jobs.models import Job

register = template.Library()

MOST_SHOWN = 5

register.filter(Job.error_for)


@register.inclusion_tag("jobs/progress_list.html", takes_context=True)
def job_progress(context: RequestContext, *subjects: models.Model | None) -> dict[str, Any]:
    """The unfinished jobs about some records. Each polls, and loads the page again when it is done."""
    request: Any = context.request
    about = Job.objects.none()
    for subject in filter(None, subjects):
        about |= Job.objects.about(subject)
    # One that finished while this page was being put together may have left it out of date.
    pending = about.filter(~Q(status=Job.Status.DONE) | Q(finished_at__gte=request.started_at))
    return {"request": request, "jobs": pending.visible_to(request.actor).order_by("-pk")[:MOST_SHOWN]}
