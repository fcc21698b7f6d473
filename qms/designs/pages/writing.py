from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.design import parse_section
from calcs.design.schema import SECTION_LABELS, SECTIONS
from qms.core.actors import QUALITY
from qms.core.pages import Fieldset, Values, key_fields, model_fields, shown_when
from qms.core.pages.design_files import DesignFilePage
from qms.designs import services
from qms.designs.models import Design, Revision
from qms.materials.models import Compound

TYPED_IDENTITY = ("kind", "construction", "adhesive", "process")
COMPOUNDS = ("compound", "cover_compound")
SHAPES = {"diameter_mm": "circular", "length_mm": "rectangular", "width_mm": "rectangular"}


class RevisionForm(DesignFilePage):
    roles = QUALITY
    section = "designs"

    def get_fieldsets(self) -> Sequence[Fieldset]:
        identity = key_fields(key for key in SECTIONS[""] if key.name in TYPED_IDENTITY)
        compounds = Compound.objects.visible_to(self.actor).order_by("code")
        identity["compound"] = forms.ModelChoiceField(
            compounds, label=_("Inner rubber"), to_field_name="code", help_text=_("It gives the rubber's constants.")
        )
        identity["cover_compound"] = forms.ModelChoiceField(
            compounds, label=_("Cover rubber"), to_field_name="code", required=False, empty_label=_("The inner rubber")
        )
        geometry, steel = _section("geometry"), _section("steel")
        for name, shape in SHAPES.items():
            shown_when(geometry.fields[f"geometry.{name}"], "geometry.shape", shape)
        steel.fields["steel.shim_grade"].required = True
        return [
            Fieldset(self.naming_fields() | identity, _("Product")),
            geometry,
            _section("lead", is_optional=True, when=("kind", "LRB")),
            _section("connection", is_optional=True, help=_("Leave these empty for an isolator without flanges.")),
            steel,
            _section("tolerances", is_folded=True),
        ]

    def naming_fields(self) -> dict[str, forms.Field]:
        return {}

    def initial_from(self, file: Mapping[str, Any]) -> Mapping[str, Any]:
        known = {name: Compound.objects.filter(code__iexact=file[name]).first() for name in COMPOUNDS if file.get(name)}
        for name, compound in known.items():
            if compound is None:
                warning = gettext("There is no compound %(code)s. Create it under Compounds, or choose another.")
                messages.warning(self.request, warning % {"code": file[name]})
        if (inner := known["compound"]) and parse_section("rubber", inner.rubber) != parse_section(
            "rubber", file["rubber"]
        ):
            warning = gettext("The file's rubber constants are not those of %(code)s. The compound's own will be used.")
            messages.warning(self.request, warning % {"code": inner.code})
        unnamed = dict.fromkeys([*SECTIONS, *COMPOUNDS])  # so that nothing is left of an earlier revision
        return unnamed | dict(file) | {name: compound and compound.code for name, compound in known.items()}


def _section(name: str, *, is_optional: bool = False, **options: Any) -> Fieldset:
    return Fieldset(key_fields(SECTIONS[name], name, is_optional=is_optional), gettext(SECTION_LABELS[name]), **options)


def _arguments(values: Values, *names: str) -> dict[str, Any]:
    """Whatever is not an argument of its own belongs to the definition."""
    return {name: values.pop(name) for name in (*names, *COMPOUNDS)} | {"definition": values}


class NewDesign(RevisionForm):
    title = _("New design")
    lead = _("The product alone. Loads and limits belong to its specification in a project.")
    success_message = _("The design has been created.")

    def naming_fields(self) -> dict[str, forms.Field]:
        return model_fields(Design, "code")

    def save(self, values: Values) -> Revision:
        return services.create_design(actor=self.actor, **_arguments(values, "code"))


class NewRevision(RevisionForm):
    model = Design
    title = _("New revision")
    lead = _("It starts from the newest revision. Specifications keep the revision that they name.")
    success_message = _("The revision has been added.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [*super().get_fieldsets(), Fieldset(model_fields(Revision, "note"))]

    def get_initial(self) -> Mapping[str, Any]:
        definition = self.object.revisions.latest("number").definition
        is_one_rubber = definition["cover_compound"] == definition["compound"]
        return definition | ({"cover_compound": None} if is_one_rubber else {})

    def save(self, values: Values) -> Revision:
        return services.add_revision(actor=self.actor, design=self.object, **_arguments(values, "note"))
