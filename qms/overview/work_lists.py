"""What waits for each role. A list counts all its work, and names only the first of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from qms.approvals.models import ApprovalRequest
from qms.approvals.selectors import approvals_of_requests, requests_for_quality, waiting_requests
from qms.core.actors import Actor, Role
from qms.core.pages import Link, badge, link_to
from qms.core.pages.display import as_text
from qms.inspections.due import kinds_due, to_inspect
from qms.inspections.pages import inspection_link
from qms.instruments.models import Instrument
from qms.instruments.pages.display import standing_badge
from qms.instruments.selectors import to_calibrate
from qms.jobs.models import Job
from qms.laboratory.pages.display import links_to_record
from qms.laboratory.selectors import states_for_tester
from qms.lots.due import outside_lots, to_test
from qms.lots.models import Lot, LotState
from qms.lots.pages.lots import lot_badge
from qms.nonconformances.models import Nonconformance
from qms.nonconformances.pages import subject_link, what_failed
from qms.orders.models import Isolator
from qms.overview.charts.pages import RULE_LABELS, chart_link
from qms.overview.charts.series import signalling
from qms.production.pages.bases import WITH_DESIGN, counts_by_project, query_link
from qms.production.pages.making import to_make
from qms.production.pages.picking import count_text
from qms.projects.models import Project
from qms.releases.due import releasable
from qms.specifications.approval_kinds import SPECIFICATION
from qms.specifications.models import Specification
from qms.specifications.selectors import readiness_of
from qms.type_tests.models import Programme

MOST_NAMED = 6
MOST_PUT_TO_THE_GATE = 300
MOST_SPECIFICATIONS = 200


@dataclass(frozen=True)
class Task:
    subject: Any
    detail: Any = ""
    status: Any = ""
    actions: Sequence[Link] = ()


@dataclass(frozen=True)
class WorkList:
    title: str
    count: int
    tasks: Sequence[Task]
    url: str  # of the page that has all of it
    is_count_complete: bool = True


def _isolators(actor: Actor) -> Any:
    return Isolator.objects.visible_to(actor)


def _by_project(
    title: str, counts: Sequence[tuple[str, str, int]], action: Callable[[str], Link], url: str
) -> WorkList:
    tasks = [
        Task(link_to(code, "project", code), f"{count_text(count)} · {name}", actions=[action(code)])
        for code, name, count in counts[:MOST_NAMED]
    ]
    return WorkList(title, sum(count for *_project, count in counts), tasks, url)


def _url(name: str, **query: Any) -> str:
    return query_link("", name, **query).url.removesuffix("?")


def making(actor: Actor) -> WorkList:
    specifications = list(to_make(actor))
    tasks = [
        Task(
            each,
            f"{count_text(each.planned)} · {each.project}",
            actions=[query_link(_("Log as made"), "log-made", specification=each.pk)],
        )
        for each in specifications[:MOST_NAMED]
    ]
    return WorkList(_("To make"), sum(each.planned for each in specifications), tasks, _url("log-made"))


def inspecting(actor: Actor) -> WorkList:
    isolators = to_inspect(_isolators(actor))
    tasks = [
        Task(each, str(each.specification), actions=[inspection_link(each, kind.value) for kind in kinds_due(each)])
        for each in isolators.select_related(*WITH_DESIGN).order_by("pk")[:MOST_NAMED]
    ]
    return WorkList(_("To inspect"), isolators.count(), tasks, _url("isolators", work="to_inspect"))


def testing(actor: Actor) -> WorkList:
    isolators = to_test(actor, _isolators(actor))
    first = list(isolators.select_related(*WITH_DESIGN).order_by("pk")[:MOST_NAMED])
    states = states_for_tester(actor, first)
    tasks = [
        Task(
            each,
            f"{each.specification} · {_('Site test')}" if each.is_drawn_on_site else str(each.specification),
            badge("waiting", _("Waiting for its verdict")) if states[each.pk].pending else "",
            links_to_record(each, states[each.pk]),
        )
        for each in first
    ]
    return WorkList(_("Drawn, to test"), isolators.count(), tasks, _url("isolators", work="to_test"))


def nonconformances(actor: Actor) -> WorkList:
    found = Nonconformance.objects.visible_to(actor).open().order_by("pk")
    tasks = [
        Task(
            each,
            f"{subject_link(each).label} · {what_failed(each)}",
            actions=[link_to(_("Recall"), "recall", each.scope, each.subject_id)] if each.is_of_material else (),
        )
        for each in found[:MOST_NAMED]
    ]
    return WorkList(_("Open nonconformances"), found.count(), tasks, _url("nonconformances", status="open"))


def closing(actor: Actor) -> WorkList:
    counts = counts_by_project(outside_lots(_isolators(actor)))
    return _by_project(_("In no lot"), counts, lambda code: link_to(_("Close a lot"), "close-lot", code), _url("lots"))


def open_lots(actor: Actor) -> WorkList:
    lots = Lot.objects.visible_to(actor).exclude(state__status=LotState.Status.ACCEPTED).order_by("pk")

    def progress(lot: Lot) -> str:
        if not hasattr(lot, "state"):
            return ""
        named = {"round": lot.state.round_count, "left": len(lot.state.to_test)}
        return _("Round %(round)d, with %(left)d left to test") % named

    shown = lots.select_related("project", "state", "site_failure")[:MOST_NAMED]
    tasks = [Task(lot, progress(lot), lot_badge(lot)) for lot in shown]
    return WorkList(_("Lots in testing"), lots.count(), tasks, _url("lots"))


def releasing(actor: Actor) -> WorkList:
    ready = releasable(_isolators(actor), most=MOST_PUT_TO_THE_GATE)
    counts = counts_by_project(_isolators(actor).filter(pk__in=[each.pk for each in ready.isolators]))
    found = _by_project(
        _("Ready to release"), counts, lambda code: query_link(_("Release"), "release", project=code), _url("release")
    )
    return replace(found, is_count_complete=ready.is_complete)


def shipping(actor: Actor) -> WorkList:
    counts = counts_by_project(_isolators(actor).filter(status=Isolator.Status.RELEASED))
    return _by_project(
        _("Ready to ship"), counts, lambda code: query_link(_("Record a shipment"), "ship", project=code), _url("ship")
    )


def suspended(actor: Actor) -> WorkList:
    isolators = _isolators(actor).filter(is_suspended=True).select_related(*WITH_DESIGN).order_by("pk")
    tasks = [Task(each, str(each.specification.project)) for each in isolators[:MOST_NAMED]]
    return WorkList(_("Suspended certificates"), isolators.count(), tasks, _url("isolators", work="suspended"))


def submitting(actor: Actor) -> WorkList:
    """A specification whose isolators have all left the factory needs nothing more."""
    own = Isolator.objects.filter(specification=OuterRef("pk"))
    unfinished = own.filter(Q(status__in=[Isolator.Status.PLANNED, *Isolator.IN_FACTORY]) | Q(is_suspended=True))
    live = Specification.objects.visible_to(actor).filter(~Exists(own) | Exists(unfinished)).order_by("-pk")
    live = live.exclude(pk__in=requests_for_quality(actor).filter(kind=SPECIFICATION.name).values("subject_id"))
    ids = list(live.values_list("pk", flat=True)[: MOST_SPECIFICATIONS + 1])
    readiness = readiness_of(ids[:MOST_SPECIFICATIONS])
    found = [readiness[pk] for pk in sorted(readiness) if readiness[pk].approval.can_be_submitted]
    tasks = [Task(r.specification, str(r.specification.project), badge(r.approval.status)) for r in found[:MOST_NAMED]]
    return WorkList(_("Specifications to submit"), len(found), tasks, _url("projects"), len(ids) <= MOST_SPECIFICATIONS)


def calibrating(actor: Actor) -> WorkList:
    due = to_calibrate(Instrument.objects.visible_to(actor))
    tasks = [
        Task(
            each,
            " · ".join(str(part) for part in (each.name, standing.valid_until) if part),
            standing_badge(standing),
            [link_to(_("Record a calibration"), "calibration-new", each.pk)],
        )
        for each, standing in due[:MOST_NAMED]
    ]
    return WorkList(_("To calibrate"), len(due), tasks, _url("instruments", show="to_calibrate"))


def charts_that_signal(actor: Actor) -> WorkList:
    found = signalling()
    tasks = [
        Task(
            chart_link(each, f"{each.revision}: {each.name}"),
            " · ".join(str(RULE_LABELS[rule]) for rule in each.recent_signals),
        )
        for each in found[:MOST_NAMED]
    ]
    return WorkList(_("Charts that signal"), len(found), tasks, _url("control-charts"))


def failed_jobs(actor: Actor) -> WorkList:
    jobs = Job.objects.visible_to(actor).filter(status=Job.Status.FAILED).order_by("pk")
    tasks = [Task(Link(job.label, job.get_absolute_url()), job.error[:120]) for job in jobs[:MOST_NAMED]]
    return WorkList(_("Failed jobs"), jobs.count(), tasks, _url("jobs", status="failed"))


def approving(actor: Actor) -> WorkList:
    requests = waiting_requests(actor)
    tasks = [
        Task(*_named(each), actions=[Link(_("Review"), each.get_absolute_url(), True)])
        for each in requests[:MOST_NAMED]
    ]
    return WorkList(_("Waiting for your approval"), len(requests), tasks, _url("approvals", turn="engineer"))


def _named(request: ApprovalRequest) -> tuple[Link, str]:
    detail = f"{request.project} · {request.project.name} · {as_text(request.recorded_at)}"
    return Link(request.heading, request.get_absolute_url()), detail


def answering(actor: Actor) -> WorkList:
    requests = requests_for_quality(actor).defer(*ApprovalRequest.BULKY_FIELDS).order_by("-pk")
    first = list(requests.select_related("project")[:MOST_NAMED])
    tasks = [Task(*_named(each.request), badge(each.status)) for each in approvals_of_requests(first) if each.request]
    title = _("Approvals: your turn") if actor.is_quality else _("With the manufacturer")
    return WorkList(title, requests.count(), tasks, _url("approvals", turn="quality"))


def type_testing(actor: Actor) -> WorkList:
    """A programme is under way until reports cover every required item."""
    newest = Programme.objects.visible_to(actor).select_related(*WITH_DESIGN).order_by("-pk")
    programmes = list(newest[: MOST_SPECIFICATIONS + 1])
    readiness = readiness_of(each.specification_id for each in programmes)
    tasks = []
    for programme in programmes:
        ready = readiness[programme.specification_id]
        if ready.unreported_items:
            named = {"left": len(ready.unreported_items), "all": len(ready.required_items)}
            tasks.append(Task(programme, _("%(left)d of %(all)d required items are not reported yet") % named))
    is_complete = len(programmes) <= MOST_SPECIFICATIONS
    return WorkList(_("Type tests under way"), len(tasks), tasks[:MOST_NAMED], _url("type-programmes"), is_complete)


def own_projects(actor: Actor) -> WorkList:
    projects = Project.objects.visible_to(actor).order_by("-pk")
    tasks = [Task(project, project.name) for project in projects[:MOST_NAMED]]
    return WorkList(_("Your projects"), projects.count(), tasks, _url("projects"))


_FLOOR = (making, inspecting, testing)
BY_ROLE: dict[str, Sequence[Callable[[Actor], WorkList]]] = {
    Role.OPERATOR: _FLOOR,
    Role.QUALITY: (
        suspended,
        nonconformances,
        answering,
        failed_jobs,
        charts_that_signal,
        calibrating,
        releasing,
        shipping,
        closing,
        open_lots,
        submitting,
        type_testing,
        *_FLOOR,
    ),
    Role.ENGINEER: (approving, answering, own_projects),
    Role.LABORATORY: (testing,),
    Role.ADMIN: (failed_jobs,),
}
