"""Taking a fitted curve into use."""

from django.utils.translation import gettext as _

from calcs.corrections import Curve
from calcs.errors import InputError
from calcs.type_tests import Fit, can_fit, fit_item
from qms.audit import trail
from qms.audit.lock import write
from qms.audit.models import is_retracted
from qms.core.actors import QUALITY, Actor
from qms.core.errors import Conflict
from qms.core.validation import required_text
from qms.designs.models import Revision
from qms.designs.services import add_revision
from qms.materials.models import Compound, CorrectionSet
from qms.materials.services.rubber import add_correction_set, create_compound
from qms.type_tests.models import Adoption, ItemResult
from qms.type_tests.selectors import item_states


def fit_of(result: ItemResult) -> Fit:
    """Of the records as they were judged."""
    if not can_fit(result.item, result.basis.subject):
        raise Conflict(_("No curve is fitted to this item."), code="cannot_fit")
    if not result.is_acceptable:
        raise Conflict(_("Only an item that has passed can be fitted."), code="cannot_fit")
    try:
        return fit_item(result.item, result.basis.subject, [each["test"] for each in result.tests])
    except InputError as error:
        raise Conflict(error.message.render(_), code="cannot_fit") from error


def adopt_fit(*, actor: Actor, result: ItemResult, compound_code: str = "") -> Adoption:
    """Curves become the compound's next edition. Polynomials need a new compound, with `compound_code`."""
    actor.require(QUALITY)
    return _adopt(actor, result, fit_of(result), compound_code)


@write
def _adopt(actor: Actor, result: ItemResult, fit: Fit, compound_code: str) -> Adoption:
    programme = result.basis.programme
    state, revision = item_states(programme)[result.item], programme.specification.revision
    if state.result != result or not state.has_passed:
        raise Conflict(_("The item's records have changed. Look at the fit again."), code="content_changed")
    if Adoption.objects.filter(result=result).exists():
        raise Conflict(_("This fit has already been adopted."), code="already_exists")
    source = _("Type-test programme %(id)d") % {"id": programme.pk}  # other projects' engineers read this
    adoption = Adoption(result=result, fit=fit.to_json())
    if fit.curves:
        adoption.correction_set = _with_curves(actor, revision.compound, fit, source)
    else:
        adoption.revision = _with_polynomials(actor, revision, fit, source, compound_code)
    return trail.add("type_test_fit.adopted", actor, adoption)


def _with_curves(actor: Actor, compound: Compound, fit: Fit, source: str) -> CorrectionSet:
    newest = compound.correction_sets.order_by("number").last()
    curves = {(each.property, each.variable): each for each in (*(_sound(newest) if newest else ()), *fit.curves)}
    if newest and len(curves) > len(fit.curves):
        source = _("%(source)s; other curves from edition %(number)d") % {"source": source, "number": newest.number}
    stored = [curve.to_json() for curve in curves.values()]
    return add_correction_set(actor=actor, compound=compound, curves=stored, source=source)


def _sound(edition: CorrectionSet) -> list[Curve]:
    """Of a withdrawn edition, the curves that were not the cause."""
    fits = Adoption.objects.filter(is_retracted(Adoption)).values_list("fit", flat=True) if edition.retraction else ()
    fallen = [curve for fit in fits for curve in fit["curves"]]
    return [curve for curve, stored in zip(edition.curves, edition.stored_curves, strict=True) if stored not in fallen]


def _with_polynomials(actor: Actor, revision: Revision, fit: Fit, source: str, code: str) -> Revision:
    """A compound's constants are frozen, and a revision takes them from its compound. So both are made anew."""
    old = revision.compound
    compound = create_compound(
        actor=actor,
        code=required_text(code, "code"),
        rubber=old.rubber | fit.rubber,
        limits=old.limits,
        name=old.name,
        high_damping=old.high_damping,
        crystallises=old.crystallises,
    )
    if newest := old.correction_sets.standing().order_by("number").last():
        add_correction_set(actor=actor, compound=compound, curves=newest.stored_curves, source=newest.source)
    return add_revision(
        actor=actor,
        design=revision.design,
        compound=compound,
        cover_compound=None if revision.cover_compound == old else revision.cover_compound,
        definition=revision.definition,
        note=_("Dependence on strain, fitted. %(source)s") % {"source": source},
    )
