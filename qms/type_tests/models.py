from typing import Any, ClassVar

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.corrections import parse_curves
from calcs.design import parse_specification
from calcs.text import Text
from calcs.type_tests import ALL_ITEMS, Plot, Result, Subject, Terms, Value
from qms.audit.models import Evidence, EvidenceQuerySet, Judged
from qms.core.actors import Actor, Role
from qms.core.validation import between, validate_past
from qms.designs.models import Revision
from qms.files.models import StoredFile
from qms.materials.models import Compound, CorrectionSet
from qms.orders.models import Isolator
from qms.specifications.models import Specification, TypeTestReport

IN_PROGRAMME = "programme__specification__project"


def item_label(item: str) -> str:
    return gettext(ALL_ITEMS[item])


class Programme(Evidence):
    """The type test of a design revision, for the loads and terms of one specification."""

    PROJECT_PATH = "specification__project"

    specification = models.OneToOneField(Specification, models.PROTECT, related_name="type_test_programme")

    def __str__(self) -> str:
        return f"{self.specification} ({self.specification.project})"

    def get_absolute_url(self) -> str:
        return reverse("type-programme", args=[self.pk])

    @property
    def basis(self) -> "Basis":
        return self.bases.latest("pk")


class Basis(Evidence):
    """What a programme is judged by, frozen. A change of the specification or the project adds another."""

    PROJECT_PATH = IN_PROGRAMME
    BULKY_FIELDS = ("definition",)

    programme = models.ForeignKey(Programme, models.PROTECT, related_name="bases")
    definition = models.JSONField()
    terms = models.JSONField()  # the fields of `calcs.type_tests.Terms`, but for the curves
    stored_curves = models.JSONField(blank=True)
    limits_hash = models.CharField(max_length=64)  # of all but the curves

    def __str__(self) -> str:
        return str(self.programme)

    @cached_property
    def subject(self) -> Subject:
        revision = self.programme.specification.revision
        return Subject(
            self.definition["standard"],
            parse_specification(self.definition),
            Terms(**self.terms, curves=parse_curves(self.stored_curves)),
            revision.compound.declared(),
            revision.cover_compound.declared(),
        )


class Piece(Evidence):
    """`values` and `geometry` are those parts of a record of `calcs.type_tests`. A correction keeps the name."""

    PROJECT_PATH = IN_PROGRAMME

    programme = models.ForeignKey(Programme, models.PROTECT, related_name="pieces")
    name = models.CharField(_("serial or mark"), max_length=100)
    isolator = models.ForeignKey(Isolator, models.PROTECT, null=True, blank=True, related_name="type_test_pieces")
    values = models.JSONField()
    geometry = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        return self.name.casefold()


class OfItemQuerySet(EvidenceQuerySet[Any]):
    def visible_to(self, actor: Actor) -> "OfItemQuerySet":
        """An engineer also sees what belongs to the compounds of their projects' designs."""
        if actor.role != Role.ENGINEER:
            return self.none() if actor.is_outsider else super().visible_to(actor)
        specifications = Specification.objects.visible_to(actor)
        inner, cover = (specifications.values(f"revision__{use}") for use in ("compound", "cover_compound"))
        return self.filter(
            Q(programme__specification__in=specifications)
            | Q(compound__in=inner, item__startswith="inner.")
            | Q(compound__in=cover, item__startswith="cover.")
        )


class OfItem(Evidence):
    """An isolator's item belongs to a programme, and a rubber item to its compound."""

    programme = models.ForeignKey(Programme, models.PROTECT, null=True, blank=True, related_name="%(class)ss")
    compound = models.ForeignKey(Compound, models.PROTECT, null=True, blank=True, related_name="type_test_%(class)ss")
    standard = models.CharField(_("standard"), max_length=30)
    item = models.CharField(_("item"), max_length=40)

    objects: ClassVar[Any] = OfItemQuerySet.as_manager()

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=Q(programme=None) ^ Q(compound=None), name="type_test_%(class)s_has_one_owner"
            )
        ]

    @property
    def label(self) -> str:
        return item_label(self.item)


class Declaration(OfItem):
    """The ranges that the standard leaves to the manufacturer."""

    values = models.JSONField()

    def __str__(self) -> str:
        return f"{self.programme or self.compound}: {self.label}"


class Record(OfItem):
    """One piece's test of one item."""

    BULKY_FIELDS = ("points",)

    basis = models.ForeignKey(Basis, models.PROTECT, null=True, blank=True, related_name="+")  # when it was recorded
    standard_temperature_c = models.FloatField(default=23)
    piece = models.ForeignKey(Piece, models.PROTECT, null=True, blank=True, related_name="records")
    specimen = models.JSONField(default=dict, blank=True)  # in place of a piece, for a compound
    outside_use = models.CharField(max_length=10, default="none")  # of the piece, as other records showed it
    uses_up_piece = models.BooleanField()
    declaration = models.ForeignKey(Declaration, models.PROTECT, null=True, blank=True, related_name="records")
    first_version = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")

    tested_on = models.DateField(_("tested on"), validators=[validate_past])
    conditions = models.JSONField(default=dict, blank=True)
    points = models.JSONField(default=list, blank=True)
    laboratory = models.CharField(_("outside laboratory"), max_length=150, blank=True)
    report = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    note = models.TextField(_("note"), blank=True)
    generated = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.piece_name}: {self.label}"

    def get_absolute_url(self) -> str:
        return reverse("type-record", args=[self.pk])

    @property
    def piece_name(self) -> str:
        return self.piece.name if self.piece else self.specimen["name"]

    def rig_file(self, number: int) -> StoredFile | None:
        """By its place, from 1."""
        files = (each.file for each in self.recordings.select_related("file").defer("stored_plot"))
        return dict(enumerate(files, start=1)).get(number)


class Recording(Evidence):
    """A rig's file that gave some of a record's points."""

    BULKY_FIELDS = ("stored_plot", "stored_warnings")

    record = models.ForeignKey(Record, models.PROTECT, related_name="recordings")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    read_options = models.JSONField(default=dict, blank=True)
    added = models.JSONField(default=dict, blank=True)  # to each point, by the tester
    in_tension = models.BooleanField(_("the axial load was a tension"), default=False)
    double_shear = models.BooleanField(_("two pieces in double shear"), default=False)
    friction_kn = models.FloatField(_("rig's friction (kN)"), default=0, validators=between(0, 10_000))
    moving_mass_kg = models.FloatField(_("rig's moving mass (kg)"), default=0, validators=between(0, 1_000_000))
    rows = models.PositiveIntegerField()
    skipped_rows = models.PositiveIntegerField()
    stored_plot = models.JSONField()
    stored_warnings = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.file)

    @property
    def warnings(self) -> list[Text]:
        return [Text.from_json(warning) for warning in self.stored_warnings]


class Outcome(Judged):
    """`fingerprint` is the hash of all that was judged, but for the correction curves."""

    BULKY_FIELDS: ClassVar[tuple[str, ...]] = ("stored_checks", "stored_values", "stored_plots")

    fingerprint = models.CharField(max_length=64)
    stored_values = models.JSONField(default=list, blank=True)
    stored_plots = models.JSONField(default=list, blank=True)

    class Meta:
        abstract = True

    @property
    def values(self) -> list[Value]:
        return [Value.from_json(value) for value in self.stored_values]

    @property
    def plots(self) -> list[Plot]:
        return [Plot.from_json(plot) for plot in self.stored_plots]

    def keep(self, result: Result) -> None:
        self.stored_values = [value.to_json() for value in result.values]
        self.stored_plots = [plot.to_json() for plot in result.plots]
        self.judged(result.checks, result.verdict)


class RecordResult(Outcome):
    """One record on its own: by a programme's basis, or with none by its compound and standard alone."""

    record = models.ForeignKey(Record, models.PROTECT, related_name="results")
    basis = models.ForeignKey(Basis, models.PROTECT, null=True, blank=True, related_name="record_results")

    def __str__(self) -> str:
        return str(self.record)


class ItemResult(Outcome):
    """All of an item's records together. `tests` holds each as it was judged, with its `id` and `fingerprint`."""

    PROJECT_PATH = f"basis__{IN_PROGRAMME}"
    BULKY_FIELDS = (*Outcome.BULKY_FIELDS, "tests")

    basis = models.ForeignKey(Basis, models.PROTECT, related_name="item_results")
    item = models.CharField(_("item"), max_length=40)
    record_ids = models.JSONField(blank=True)
    tests = models.JSONField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["basis", "item", "fingerprint"], name="item_judged_once")]

    def __str__(self) -> str:
        return f"{self.basis}: {item_label(self.item)}"


class Adoption(Evidence):
    """A fit that quality has taken into use, as new correction curves or as a new compound and revision."""

    PROJECT_PATH = f"result__basis__{IN_PROGRAMME}"
    BULKY_FIELDS = ("fit",)

    result = models.OneToOneField(ItemResult, models.PROTECT, related_name="adoption")
    fit = models.JSONField()
    correction_set = models.ForeignKey(CorrectionSet, models.PROTECT, null=True, blank=True, related_name="+")
    revision = models.ForeignKey(Revision, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.result)


class Report(Evidence):
    """A programme's items as they stood. It is withdrawn when a record that it rests on no longer counts."""

    PROJECT_PATH = IN_PROGRAMME

    programme = models.ForeignKey(Programme, models.PROTECT, related_name="reports")
    basis = models.ForeignKey(Basis, models.PROTECT, related_name="+")
    number = models.CharField(_("report number"), max_length=60, unique=True)
    result_ids = models.JSONField()
    rests_on = models.JSONField()  # the records' fingerprints
    passed_items = models.JSONField(blank=True)
    failed_items = models.JSONField(blank=True)
    missing_items = models.JSONField(blank=True)  # required, and with neither verdict

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return f"{reverse('type-programme', args=[self.programme_id])}#reports"


class ReportFile(Evidence):
    report = models.OneToOneField(Report, models.PROTECT, related_name="document")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.report)


class Submission(Evidence):
    """Ties a report to its copy on the specification, which the engineer approves."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="submission")
    attached = models.OneToOneField(TypeTestReport, models.PROTECT, related_name="submission")

    def __str__(self) -> str:
        return str(self.report)
