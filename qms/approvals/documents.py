"""A decision's PDF record, from the request's frozen content."""

from django.template.loader import render_to_string

from labeling.pdf import render_evidence
from labeling.styles import style_sheet
from qms import __version__
from qms.approvals.history import earlier_requests, thread_of
from qms.approvals.models import Decision
from qms.audit.models import ChainHead
from qms.factory.models import Factory


def render_record(decision: Decision, head: ChainHead) -> bytes:
    return render_evidence(record_html(decision, head)).pdf


def record_html(decision: Decision, head: ChainHead) -> str:
    request = decision.request
    entries = [entry for each in (*reversed(earlier_requests(request)), request) for entry in thread_of(each)]
    context = {
        "decision": decision,
        "object": request,
        "content": request.content,
        "in_document": True,
        "thread": [entry for entry in entries if entry.at <= decision.recorded_at],
        "factory": Factory.current(),
        "head": head,
        "version": __version__,
        "style_sheet": style_sheet("document", "approval"),
    }
    return render_to_string("approvals/record.html", context)
