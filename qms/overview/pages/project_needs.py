"""What a project still needs from the office, in the order in which it is done."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from qms.approvals.selectors import Approval, Status
from qms.core.actors import Role
from qms.core.pages import Link, link_to
from qms.lots.models import SITE_STANDARD
from qms.lots.selectors import awaiting_lot, awaiting_site_lot
from qms.projects.models import Membership, Project
from qms.specifications.models import QualityProgramme
from qms.specifications.pages.steps import Step, approval_step, specification_steps
from qms.specifications.selectors import Readiness


def project_needs(
    project: Project,
    *,
    members: Sequence[Membership],
    specifications: Sequence[Readiness],
    programmes: Sequence[tuple[QualityProgramme, Approval]],
    sampling: Approval | None,
    orders: Sequence[Any],
) -> Iterator[Step]:
    """`sampling` is None under a standard that needs no agreement. `orders` have their counts."""
    if not any(member.user.role == Role.ENGINEER and member.user.is_active for member in members):
        yield _missing(
            _("Structural engineer"), _("Nobody can approve anything."), _("Add a member"), "member-add", project
        )
    if not specifications:
        sentence = _("Choose a design, and give its loads.")
        yield _missing(_("Specification"), sentence, _("Add a specification"), "specification-new", project)
    for readiness in specifications:
        for step in specification_steps(readiness):
            if not step.is_done:
                title = Link(f"{readiness.specification}: {step.title}", readiness.specification.get_absolute_url())
                yield replace(step, title=title)
    yield from _programme_needs(project, programmes)
    if sampling and not sampling.is_approved:
        ask = link_to(_("Ask for agreement"), "sampling-submit", project.code)
        yield approval_step(
            _("Sampling (optional)"), sampling, ask, _("Until the engineer agrees, every isolator is tested.")
        )
    if specifications and not orders:
        yield _missing(
            _("Order"), _("Serials are issued for an order's lines."), _("Add an order"), "order-new", project
        )
    for order in orders:
        if count := order.ordered - order.issued:
            sentence = ngettext("%(count)d isolator has no serial.", "%(count)d isolators have no serial.", count)
            action = Link(_("Open the order"), order.get_absolute_url(), is_primary=True)
            yield Step(
                _("Order %(number)s") % {"number": order}, "missing", _("Missing"), sentence % {"count": count}, action
            )
    if count := awaiting_lot(project).count():
        sentence = ngettext("%(count)d made isolator is in no lot.", "%(count)d made isolators are in no lot.", count)
        yield _missing(_("Lot"), sentence % {"count": count}, _("Close a lot"), "close-lot", project)
    if project.standard == SITE_STANDARD and (count := awaiting_site_lot(project).count()):
        sentence = ngettext(
            "%(count)d shipped isolator is in no site lot, which is needed before installation.",
            "%(count)d shipped isolators are in no site lot, which is needed before installation.",
            count,
        )
        sentence %= {"count": count}
        yield _missing(_("Site acceptance"), sentence, _("Close a site lot"), "close-site-lot", project)


def _programme_needs(project: Project, programmes: Sequence[tuple[QualityProgramme, Approval]]) -> Iterator[Step]:
    title, standing = _("Quality programme"), [entry for entry in programmes if not entry[0].retraction]
    if not standing:
        sentence = _("The engineer must approve one before any release.")
        yield _missing(title, sentence, _("Attach a programme"), "programme-new", project)
    elif not any(approval.is_approved for _programme, approval in standing):
        programme, approval = max(standing, key=lambda entry: (entry[1].status == Status.WAITING, entry[0].pk))
        yield approval_step(title, approval, link_to(_("Replace"), "programme-replace", programme.pk, is_primary=True))


def _missing(title: str, sentence: str, label: str, url_name: str, project: Project) -> Step:
    return Step(title, "missing", _("Missing"), sentence, link_to(label, url_name, project.code, is_primary=True))
