from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calcs.design.schema import DESIGN_SECTIONS, SECTIONS
from qms.audit.api import EVIDENCE, EvidenceOutput
from qms.core.actors import QUALITY, STAFF
from qms.core.api.fields import Reference
from qms.core.api.filters import by_code, by_id
from qms.core.api.inputs import Input, ModelInput, optional_text
from qms.core.api.operations import downloads, writes
from qms.core.api.outputs import Link
from qms.core.api.routes import Route
from qms.core.api.sections import design_section, key_field
from qms.core.api.views import Collection
from qms.designs import services
from qms.designs.models import Design, Revision
from qms.designs.pages.reading import design_file
from qms.materials.api.compounds import Rubber
from qms.materials.models import Compound

# The rest of a design file's product part comes from the design and its compounds.
OWN_KEYS = [key for key in SECTIONS[""] if key.name not in ("standard", "code", "compound", "cover_compound")]
OWN_SECTIONS = {name: design_section(name) for name in DESIGN_SECTIONS if name != "rubber"}
REQUIRED_SECTIONS = ("geometry", "steel")


def definition_fields() -> dict[str, serializers.Field]:
    fields = {key.name: key_field(key) for key in OWN_KEYS}
    for name, shape in OWN_SECTIONS.items():
        fields[name] = shape(required=name in REQUIRED_SECTIONS, allow_null=name not in REQUIRED_SECTIONS)
    return fields


class RevisionSerializer(EvidenceOutput):
    url = Link("revisions-detail")
    design_code = serializers.CharField(source="definition.code")

    class Meta:
        model = Revision
        fields = ("id", "url", "design", "design_code", "number", "compound", "cover_compound", "note", *EVIDENCE)

    def get_fields(self) -> dict[str, serializers.Field]:
        defined = definition_fields() | {"rubber": Rubber()}
        for name, field in defined.items():
            field.source, field.read_only = f"definition.{name}", True
        return super().get_fields() | defined


class Definition(Input):
    """A design file's product part. The rubber's constants are the compound's."""

    compound = Reference(Compound)
    cover_compound = Reference(Compound, required=False, allow_null=True, help_text=_("If left out, `compound`."))
    note = optional_text(_("What changed."))

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | definition_fields()

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        names = [*(key.name for key in OWN_KEYS), *OWN_SECTIONS]
        definition = {name: attrs.pop(name) for name in names if name in attrs}
        return attrs | {"definition": definition}


class NewRevision(Definition):
    design = Reference(Design)


class NewDesign(Definition, ModelInput):
    class Meta:
        model = Design
        fields = ("code", "compound", "cover_compound", "note")


class DesignSerializer(EvidenceOutput):
    url = Link("designs-detail")
    revisions = serializers.SerializerMethodField(help_text=_("The ids of its revisions, oldest first."))

    class Meta:
        model = Design
        fields = ("id", "url", "code", "revisions", *EVIDENCE)

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        prefetch_related_objects(rows, "revisions")

    def get_revisions(self, design: Design) -> list[int]:
        return sorted(revision.pk for revision in design.revisions.all())


class Designs(Collection):
    """A product. What it is made of is in its revisions."""

    model = Design
    serializer_class = DesignSerializer
    readers = STAFF
    filters = {"code": by_code("code")}

    @writes(QUALITY, NewDesign, status=201)
    def create(self, **values: Any) -> Design:
        """Make a design with its first revision."""
        return services.create_design(actor=self.actor, **values).design


class Revisions(Collection):
    """A design's geometry, compounds and construction. A revision never changes."""

    model = Revision
    serializer_class = RevisionSerializer
    readers = STAFF
    filters = {"design": by_id("design"), "compound": by_id("compound")}

    @writes(QUALITY, NewRevision, status=201)
    def create(self, **values: Any) -> Revision:
        return services.add_revision(actor=self.actor, **values)

    @downloads(STAFF, "application/toml")
    def design_file(self, revision: Revision) -> HttpResponse:
        """The product's part of a design file."""
        return design_file(revision.definition, str(revision))


ROUTES = [Route("designs", Designs), Route("revisions", Revisions)]
