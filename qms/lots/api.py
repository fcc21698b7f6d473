from typing import Any

from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.sampling import Round
from qms.audit.api import EVIDENCE, RECORDED, EvidenceOutput
from qms.core.actors import QUALITY, READERS
from qms.core.api.fields import Boolean, Id
from qms.core.api.filters import by_choice, by_flag, by_text
from qms.core.api.operations import reads, writes
from qms.core.api.outputs import CheckSerializer, Link, Output, texts
from qms.core.api.routes import Route
from qms.core.api.views import Collection
from qms.core.errors import Invalid, NotFound
from qms.jobs.api import WorkedOn
from qms.lots.models import Draw, Lot, LotState
from qms.lots.services import close_lot, close_site_lot
from qms.orders.api import Serials
from qms.orders.models import Isolator
from qms.projects.api import ProjectReference, by_project, project_code
from qms.projects.models import Importance

DRAWING = "drawing"
STATUSES = [(DRAWING, _("Being drawn")), *LotState.Status.choices]


class RoundSerializer(Output):
    number = serializers.IntegerField()
    status = serializers.ChoiceField(["open", "passed", "failed"])
    serials = texts()
    cause = serializers.SerializerMethodField(help_text=_("Why it failed, or what it waits for."))

    def get_cause(self, each: Round) -> str:
        return each.cause.render(gettext) if each.cause else ""


class LotDesignSerializer(Output):
    design = serializers.CharField(help_text=_("Its code and revision."))
    size = serializers.IntegerField()
    plan = serializers.ListField(
        child=serializers.IntegerField(), help_text=_("What each round draws, should the one before it fail.")
    )
    drawn = serializers.IntegerField()
    tested = serializers.IntegerField()
    is_accepted = serializers.BooleanField()
    means = CheckSerializer(many=True)


class LotSerializer(WorkedOn, EvidenceOutput):
    url = Link("lots-detail")
    project = project_code()
    status = serializers.SerializerMethodField()
    importance = serializers.ChoiceField(
        Importance.choices, source="state.importance", allow_null=True, help_text=_("Whose sampling ladder applies.")
    )
    to_test = serializers.SerializerMethodField(help_text=_("The serials that are left to test."))
    rounds = serializers.SerializerMethodField()
    designs = serializers.SerializerMethodField()

    class Meta:
        model = Lot
        fields = (
            *("id", "url", "project", "is_site", "number", "status", "importance"),
            *("to_test", "rounds", "designs", "job_url", *EVIDENCE),
        )

    @extend_schema_field(serializers.ChoiceField(STATUSES))
    def get_status(self, lot: Lot) -> str:
        return lot.state.status if hasattr(lot, "state") else DRAWING

    def get_to_test(self, lot: Lot) -> list[str]:
        return lot.state.to_test if hasattr(lot, "state") else []

    @extend_schema_field(RoundSerializer(many=True))
    def get_rounds(self, lot: Lot) -> Any:
        return self.nested(RoundSerializer, lot.state.rounds if hasattr(lot, "state") else [])

    @extend_schema_field(LotDesignSerializer(many=True))
    def get_designs(self, lot: Lot) -> Any:
        if (state := getattr(lot, "state", None)) is None:
            return []
        means = state.means
        designs = [
            {
                "design": design,
                **{name: getattr(state, name).get(design, 0) for name in ("size", "drawn", "tested")},
                "plan": [each.get(design, 0) for each in state.plan],
                "is_accepted": design in state.accepted_designs,
                "means": means.get(design, []),
            }
            for design in sorted(state.size)
        ]
        return self.nested(LotDesignSerializer, designs)


class DrawSerializer(Output):
    """Anyone can repeat the draw: rank the serials by their HMAC-SHA256 under the seed's bytes."""

    seed = serializers.CharField(source="lot.seed", help_text=_("In hexadecimal."))
    serials = texts(help_text=_("The whole lot, in the order of the draw."))
    script = serializers.CharField(source="lot.script", help_text=_("Python that ranks the serials in `serials.txt`."))


class NewLot(Serials):
    """With no serials, a lot takes all the project's made isolators that are in none, and a site lot the shipped."""

    needs_serials = False

    project = ProjectReference()
    is_site = Boolean(required=False, help_text=_("A site lot, of shipped isolators."))
    shipment = Id(required=False, help_text=_("For a site lot, instead of `serials`."))


def with_status(lots: Any, status: str) -> Any:
    return lots.filter(state=None) if status == DRAWING else lots.filter(state__status=status)


def with_isolator(lots: Any, serial: str) -> Any:
    named = Isolator.objects.with_serial(serial)
    return lots.filter(Q(pk__in=named.values("lot_member__lot")) | Q(pk__in=named.values("site_member__lot")))


class Lots(Collection):
    """Isolators that are accepted together, by a sample. `/isolators/?lot=` lists them, or `?site_lot=`."""

    model = Lot
    related = ("project", "state")
    serializer_class = LotSerializer
    readers = READERS
    filters = {
        **by_project(),
        "isolator": by_text(with_isolator, _("A serial, in any letter case.")),
        "is_site": by_flag("is_site"),
        "status": by_choice(with_status, STATUSES),
        **RECORDED,
    }

    @writes(QUALITY, NewLot, status=202)
    def create(self, *, is_site: bool = False, shipment: int | None = None, **values: Any) -> Lot:
        """Close a lot. A worker then draws its sample."""
        if is_site:
            return close_site_lot(actor=self.actor, shipment_id=shipment, **values)
        if shipment:
            raise Invalid(gettext("Only a site lot is closed by shipment. Give is_site too."), field="shipment")
        return close_lot(actor=self.actor, **values)

    @reads(READERS, DrawSerializer)
    def draw(self, lot: Lot) -> Draw:
        """The seed and the order of the draw."""
        if not hasattr(lot, "draw"):
            raise NotFound(gettext("The sample has not been drawn yet."))
        return lot.draw


ROUTES = [Route("lots", Lots)]
