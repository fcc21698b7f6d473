"""Whose item it is, and what it is judged by."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from calcs.standards import STANDARDS
from calcs.type_tests import Form, Subject, Terms, describe_item
from qms.core.errors import Invalid
from qms.core.hashing import content_hash, plain
from qms.designs.models import Revision
from qms.materials.models import Compound
from qms.specifications.models import Specification
from qms.type_tests.models import Basis, Declaration, Programme, Record

PROJECT_TERMS = {
    "tolerance_class": "tolerance_class",
    "frequency_hz": "isolation_frequency_hz",
    "temperature_c": "standard_temperature_c",
    "condition_tolerance_percent": "condition_tolerance_percent",
    "min_service_temperature_c": "min_service_temperature_c",
}


@dataclass(frozen=True)
class Scope:
    """One item, of a programme's `basis` or else of a `compound`."""

    item: str
    subject: Subject
    basis: Basis | None = None
    compound: Compound | None = None

    @cached_property
    def form(self) -> Form:
        return describe_item(self.item, self.subject)

    @property
    def programme(self) -> Programme | None:
        return self.basis.programme if self.basis else None

    @property
    def owner(self) -> dict[str, Any]:
        """The fields that say whose a declaration or record is."""
        owner = {"programme": self.programme, "compound": self.compound}
        return owner | {"standard": self.subject.standard, "item": self.item}

    @property
    def declaration(self) -> Declaration | None:
        return Declaration.objects.standing().filter(**self.owner).first()

    @property
    def needs_declaration(self) -> bool:
        return any(key.default is None for key in self.form.declared)


def scope_of(
    item: str, programme: Programme | None = None, compound: Compound | None = None, standard: str = ""
) -> Scope:
    """A rubber item that is reached through a programme is still its compound's."""
    if bool(programme) == bool(compound) or (programme and standard):
        raise Invalid(_("Name a programme, or a compound and a standard."), field="programme")
    basis = programme.basis if programme else None
    if (standard := basis.definition["standard"] if basis else standard) not in STANDARDS:
        raise Invalid(_("Choose a standard."), field="standard")
    if item not in {each.id for each in STANDARDS[standard].type_tests.items}:
        raise Invalid(_("%(standard)s has no such item.") % {"standard": STANDARDS[standard].name}, field="item")
    if basis is None:
        if compound is None or item.startswith("isolator."):
            raise Invalid(_("An isolator's item belongs to a programme."), field="item")
        return compound_scope(item, compound, standard)
    if used := compound_for(item, basis.programme.specification.revision):
        return compound_scope(item, used, standard, basis.terms["temperature_c"])
    return Scope(item, basis.subject, basis)


def compound_scope(item: str, compound: Compound, standard: str, temperature_c: float = 23) -> Scope:
    declared = compound.declared()
    return Scope(item, Subject(standard, None, Terms(temperature_c=temperature_c), declared, declared), None, compound)


def recorded_scope(record: Record) -> Scope:
    """As it was when the record was made."""
    if record.compound:
        return compound_scope(record.item, record.compound, record.standard, record.standard_temperature_c)
    assert record.basis is not None
    return Scope(record.item, record.basis.subject, record.basis)


def compound_for(item: str, revision: Revision) -> Compound | None:
    use = item.partition(".")[0]
    return None if use == "isolator" else revision.compound if use == "inner" else revision.cover_compound


def records_serving(programme: Programme) -> Q:
    revision = programme.specification.revision
    return (
        Q(programme=programme)
        | Q(compound=revision.compound_id, item__startswith="inner.")
        | Q(compound=revision.cover_compound_id, item__startswith="cover.")
    )


def specifications_served(record: Record) -> Any:
    if record.programme_id:
        return Specification.objects.filter(type_test_programme=record.programme_id)
    use = "compound" if record.item.startswith("inner.") else "cover_compound"
    return Specification.objects.filter(**{f"revision__{use}": record.compound_id})


def present_basis(programme: Programme, max_service_temperature_c: float | None) -> Basis:
    """Unsaved, from the specification and the project as they are now."""
    specification = Specification.objects.select_related("project", "revision").get(pk=programme.specification_id)
    terms = {name: getattr(specification.project, field) for name, field in PROJECT_TERMS.items()}
    terms["max_service_temperature_c"] = max_service_temperature_c
    definition, curves = specification.definition(), specification.correction_set
    return Basis(
        programme=programme,
        definition=plain(definition),
        terms=terms,
        stored_curves=curves.stored_curves if curves and not curves.retraction else [],
        limits_hash=content_hash([definition | {"declared": specification.declared_before_testing}, terms]),
    )
