"""An isolator's whole story, with what still blocks it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.db.models import Model, Prefetch
from django.urls import path
from django.utils.translation import gettext_lazy as _

from qms.audit.retractions import attach_retractions
from qms.core.actors import EVERYONE, READERS
from qms.core.pages import DetailPage, Link, badge, link_to
from qms.inspections.due import kinds_due, to_inspect
from qms.inspections.pages import finding_badges, inspection_link
from qms.inspections.selectors import findings_of
from qms.laboratory.pages.display import (
    all_trials,
    conditions_asked,
    corrected_values,
    links_to_record,
    record_link,
    trial_badges,
)
from qms.laboratory.selectors import RoutineState, states_for_tester
from qms.laboratory.site import tests_on_site
from qms.lots.pages.lots import lot_badge
from qms.nonconformances.pages import status_with_return
from qms.orders.models import Isolator
from qms.production.models import Material
from qms.production.pages.bases import WITH_DESIGN, IsolatorPage, query_link
from qms.production.pages.runs import material_columns
from qms.production.selectors import labels_of
from qms.releases.gate import Ruling, rulings_of
from qms.releases.models import Release
from qms.releases.selectors import certificate_job
from qms.specifications.criteria import bases_of
from qms.substitutions.models import Substitution

Status = Isolator.Status


class IsolatorDetail(IsolatorPage, DetailPage):
    """An outside laboratory gets only what it needs to test the isolator."""

    roles = EVERYONE
    related = (
        *WITH_DESIGN,
        "line__order",
        "shipment_item__shipment",
        "scrapping__recorded_by",
        "scrapping__unrelated_cause__recorded_by",
        "scrapping__replacement__isolator",
        "replacing__scrapping__isolator",
    )
    title = _("Isolator")

    @property
    def is_in_full(self) -> bool:
        return self.actor.role in READERS

    def get_template_names(self) -> list[str]:
        return ["overview/isolator.html" if self.is_in_full else "overview/isolator_to_test.html"]

    @cached_property
    def ruling(self) -> Ruling:
        return rulings_of([self.object])[self.object.pk]

    @cached_property
    def routine(self) -> RoutineState:
        if self.is_in_full:
            return self.ruling.casefile.routine
        return states_for_tester(self.actor, [self.object])[self.object.pk]

    def get_actions(self) -> Sequence[Link]:
        """What is to be done next."""
        isolator = self.object
        is_drawn = isolator.is_drawn_on_site if tests_on_site(self.actor, isolator) else isolator.is_drawn
        tests = links_to_record(isolator, self.routine, is_primary=True) if is_drawn else []
        if not self.is_in_full:
            return tests
        if hasattr(isolator, "scrapping"):
            is_replaced = hasattr(isolator.scrapping, "replacement")
            return [] if is_replaced else [link_to(_("Replace it"), "replace", isolator.serial, is_primary=True)]
        if isolator.status == Status.PLANNED:
            return [query_link(_("Log as made"), "log-made", serial=isolator.serial, is_primary=True)]
        if not self.ruling.blockers and isolator.status == Status.RELEASED:
            return [query_link(_("Record a shipment"), "ship", serial=isolator.serial, is_primary=True)]
        if not self.ruling.blockers and (isolator.status != Status.SHIPPED or isolator.is_suspended):
            return [query_link(_("Release"), "release", serial=isolator.serial, is_primary=True)]
        due = to_inspect(Isolator.objects.filter(pk=isolator.pk)).first()
        kinds = kinds_due(due) if due else []
        return [*(inspection_link(isolator, kind.value, is_primary=True) for kind in kinds), *tests]

    def get_context(self) -> dict[str, Any]:
        isolator, specification = self.object, self.object.specification
        trials = all_trials(isolator.routine_tests.visible_to(self.actor).select_related("recorded_by"))
        context = {
            "lead": f"{specification.revision.kind} {specification.size_code} · {specification.project.name}",
            "status": status_with_return(isolator),
            "tests": [(trial.test, trial_badges(trial), corrected_values(trial)) for trial in trials],
            "test_links": [record_link(isolator, kind) for kind in self.routine.required if isolator.has_been_made],
            "pending": [trial.test for trial in self.routine.pending],
        }
        if self.is_in_full:
            return context | self._story() | {"pending": [*context["pending"], *self._pending()]}
        basis = bases_of([specification.pk]).get(specification.pk)
        return context | {
            "facts": [(_("Project"), specification.project), (_("Standard"), specification.project.rules.name)],
            "asked": conditions_asked(basis.criteria) if basis else [],
        }

    def _story(self) -> dict[str, Any]:
        isolator, casefile = self.object, self.ruling.casefile
        findings = findings_of(isolator.inspections.select_related("recorded_by").defer("readings"))
        attach_retractions(finding.inspection for finding in findings)
        materials = Prefetch("run__materials", Material.objects.select_related("batch", "heat"))
        makings = isolator.makings.select_related("recorded_by", "run__specification__revision").order_by("pk")
        used = list(casefile.making.run.materials.all()) if casefile.making else []
        is_scrapped = casefile.nonconformances.is_scrapped
        is_untested_in_lot = isolator.status != Status.SHIPPED and casefile.cover and self.routine.outcome == "untested"
        return {
            "blockers": [(each, Link(each.message, each.url)) for each in self.ruling.blockers],
            "facts": self._facts(),
            "approvals": self._approvals(),
            "makings": attach_retractions(makings.prefetch_related(materials)),
            "materials": used,
            "material_columns": material_columns(used, casefile.project.standard),
            "inspections": [(f.inspection, finding_badges(f, f.result)) for f in findings],
            "inspection_links": [inspection_link(isolator, k) for k in casefile.inspections if not is_scrapped],
            "lot": casefile.cover and casefile.cover.lot,
            "lot_status": casefile.cover and lot_badge(casefile.cover.lot),
            "releases": self.releases,
            "label": labels_of([isolator.pk]).get(isolator.pk) if isolator.has_been_made else None,
            "may_scrap": not is_scrapped and (isolator.status != Status.SHIPPED or isolator.is_suspended),
            "may_excuse": is_scrapped and (isolator.is_drawn_on_site or is_untested_in_lot),
        }

    @cached_property
    def releases(self) -> list[Release]:
        releases = self.object.releases.select_related("recorded_by", "withdrawal__recorded_by", "certificate__file")
        return list(releases.defer("proof", "particulars").order_by("-pk"))

    def _pending(self) -> list[Model]:
        """What workers may still be busy with."""
        casefile = self.ruling.casefile
        subjects: list[Model] = [state.pending.inspection for state in casefile.inspections.values() if state.pending]
        subjects += [casefile.making.run] if casefile.making else []
        subjects += [casefile.cover.lot] if casefile.cover and casefile.cover.state is None else []
        for release in self.releases:
            if not hasattr(release, "certificate") and not hasattr(release, "withdrawal"):
                subjects.append(Release(pk=certificate_job(release).subject_id))
        return subjects

    def _facts(self) -> list[tuple[Any, Any]]:
        isolator, project = self.object, self.object.specification.project
        facts = [
            (_("Project"), project),
            (_("Standard"), project.rules.name),
            (_("Specification"), isolator.specification),
            (_("Order"), isolator.line.order),
            (_("Serial issued"), isolator.issued_at),
        ]
        if hasattr(isolator, "replacing"):
            facts.append((_("Replaces"), isolator.replacing.scrapping.isolator))
        if hasattr(isolator, "scrapping") and hasattr(isolator.scrapping, "replacement"):
            facts.append((_("Replaced by"), isolator.scrapping.replacement.isolator))
        if hasattr(isolator, "shipment_item"):
            shipment = isolator.shipment_item.shipment
            facts += [(_("Shipment"), shipment), (_("Shipped on"), shipment.shipped_on)]
        if isolator.site_lot_closed_on:
            facts += [(_("Site lot"), isolator.site_member.lot), (_("Drawn on site"), isolator.is_drawn_on_site)]
        return facts

    def _approvals(self) -> list[tuple[Any, Any, Any]]:
        """Each as its name, its badge, and the engineer's decision."""
        readiness = self.ruling.casefile.readiness
        verification = readiness.verification
        verdict = badge(verification.verdict) if verification else badge("waiting", _("Being verified"))
        rows: list[tuple[Any, Any, Any]] = [
            (link_to(_("Design verification"), "specification", readiness.specification.pk), verdict, None)
        ]
        for name, entries in (
            (_("Specification"), [(None, readiness.approval)]),
            (_("Type test"), [*readiness.reports, *((each.record, each.approval) for each in readiness.substitutes)]),
            (_("Quality programme"), readiness.programmes),
        ):
            rows += [] if entries else [(name, badge("missing", _("Missing")), None)]
            for document, approval in entries:
                label = f"{name} {getattr(document, 'number', '')}".strip()
                if isinstance(document, Substitution):
                    label = _("Substituted type test: %(reference)s") % {"reference": document.reference}
                retraction = document and document.retraction
                status = badge(retraction.kind, retraction.get_kind_display()) if retraction else badge(approval.status)
                named = Link(label, approval.request.get_absolute_url()) if approval.request else label
                rows.append((named, status, approval.decision if approval.is_approved else None))
        return rows


urlpatterns = [path("isolators/<str:serial>/", IsolatorDetail.as_view(), name="isolator")]
