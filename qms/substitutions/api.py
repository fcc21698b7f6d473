from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import Q
from django.http import FileResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from calcs.substitution import all_rules
from calcs.text import Text
from qms.approvals.api import ApprovalStateSerializer
from qms.audit.api import EVIDENCE, STANDING, EvidenceOutput
from qms.core.actors import QUALITY, READERS
from qms.core.api import fields
from qms.core.api.filters import by_id
from qms.core.api.inputs import Input, Reason, optional_text
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import VERDICTS, CheckSerializer, Link, Output, texts
from qms.core.api.routes import Route
from qms.core.api.views import Collection, View
from qms.files.api import FileSerializer, Upload, download_if_attached
from qms.projects.api import by_project
from qms.specifications.models import Specification, TypeTestReport
from qms.substitutions import services
from qms.substitutions.candidates import Search, rule_for, search
from qms.substitutions.models import Substitution
from qms.substitutions.results import earlier_results
from qms.substitutions.selectors import RELATED, substitutes_where
from qms.type_tests.api.shapes import TypeTestFindingsSerializer, Words


class SubstitutionConditionSerializer(CheckSerializer):
    """A check with the tested and the new value side by side."""

    tested = serializers.CharField()
    new = serializers.CharField()
    margin = serializers.FloatField(allow_null=True, help_text=_("To the nearer limit. It is negative beyond it."))
    shown_margin = serializers.CharField()


class ComparisonOutput(Output):
    verdict = serializers.ChoiceField(VERDICTS)
    conditions = SubstitutionConditionSerializer(many=True)
    items = texts(help_text=_("The required items that the earlier test covers."))
    left_out = serializers.SerializerMethodField(help_text=_("The other required items, each with the reason."))

    def get_left_out(self, comparison: Any) -> dict[str, str]:
        reasons: Mapping[str, Any] = comparison.left_out
        return {item: (r if isinstance(r, Text) else Text.from_json(r)).render(gettext) for item, r in reasons.items()}


class EarlierTypeTestSerializer(ComparisonOutput):
    report = serializers.IntegerField(source="report.pk", help_text=_("One of `type-test-reports`."))
    gained = texts(help_text=_("Of `items`, those that nothing approved covers yet."))


class EarlierTypeTestsSerializer(Output):
    rule = serializers.CharField(source="rule.id")
    lacking = texts(help_text=_("Required items that nothing approved covers."))
    searched = serializers.IntegerField(help_text=_("The approved type tests of this kind of isolator."))
    eligible = EarlierTypeTestSerializer(many=True, help_text=_("The best 20, best first."))
    near_misses = EarlierTypeTestSerializer(many=True, help_text=_("The 10 with the fewest unmet conditions."))


class RuleChoice(Input):
    rule = fields.Choice(
        list(all_rules()), required=False, help_text=_("If left out: the project's rule so far, or its standard's.")
    )


class EarlierTypeTests(View):
    """The type tests that might stand for a specification's own."""

    model = Specification

    @reads(QUALITY, EarlierTypeTestsSerializer, query=RuleChoice)
    def earlier_tests(self, specification: Specification, rule: str = "") -> Search:
        """Searches every project."""
        return search(specification, rule_for(specification, rule))


class SubstitutionSerializer(ComparisonOutput, EvidenceOutput):
    url = Link("substitutions-detail")
    report = serializers.SerializerMethodField(help_text=_("Null for an outsider if it is another project's."))
    file = FileSerializer(allow_null=True)
    file_url = Link("substitutions-file", unless_empty="file")
    results_url = Link("substitutions-results")
    approval = serializers.SerializerMethodField()

    class Meta:
        model = Substitution
        fields = (
            *("id", "url", "specification", "report", "reference", "rule", "reason"),
            *("verdict", "conditions", "items", "left_out", "file", "file_url", "results_url", "approval", *EVIDENCE),
        )

    def load(self, rows: Sequence[Any]) -> None:
        super().load(rows)
        self.approvals = {each.record.pk: each.approval for each in substitutes_where(Q(pk__in=[r.pk for r in rows]))}

    def get_report(self, substitution: Substitution) -> int | None:
        return None if substitution.is_borrowed and self.context["request"].auth.is_outsider else substitution.report_id

    @extend_schema_field(ApprovalStateSerializer)
    def get_approval(self, substitution: Substitution) -> Any:
        return self.nested(ApprovalStateSerializer, [self.approvals[substitution.pk]])[0]


class EarlierPieceSerializer(Output):
    piece = Words()
    geometry = serializers.DictField(help_text=_("Empty for a full-size piece."))
    conditions = serializers.DictField()
    points = serializers.ListField(child=serializers.DictField())


class EarlierResultSerializer(Output):
    item = serializers.CharField()
    title = Words()
    result = TypeTestFindingsSerializer()
    tests = EarlierPieceSerializer(many=True)


class EarlierResultsSerializer(Output):
    items = EarlierResultSerializer(many=True, help_text=_("Empty for an outside laboratory's report."))


class NewSubstitution(RuleChoice):
    specification = fields.Reference(Specification)
    report = fields.Reference(TypeTestReport, help_text=_("A specification's `earlier-tests` lists the eligible."))
    reason = fields.Text(help_text=_("The engineer reads it."))
    reference = optional_text(_("What the engineer knows the report by. By default its laboratory and number."))
    copy = Upload(required=False, help_text=_("The report with another customer's names taken out. Multipart only."))


class Substitutions(Collection):
    """An earlier type test in place of a specification's own."""

    model = Substitution
    related = RELATED
    serializer_class = SubstitutionSerializer
    readers = READERS
    filters = {"specification": by_id("specification"), **by_project("specification__project"), **STANDING}

    @writes(QUALITY, NewSubstitution, status=201)
    def create(self, **values: Any) -> Substitution:
        """It goes straight to the engineer, in place of any unapproved one of the same report."""
        return services.submit_substitution(actor=self.actor, **values)

    @writes(QUALITY, Reason)
    def void(self, substitution: Substitution, reason: str) -> Substitution:
        """It takes someone other than its recorder."""
        services.void_substitution(actor=self.actor, substitution=substitution, reason=reason)
        return substitution

    @reads(READERS, EarlierResultsSerializer)
    def results(self, substitution: Substitution) -> dict[str, Any]:
        """The earlier test's results and curves, with its pieces numbered."""
        return {"items": earlier_results(substitution)}

    @downloads(READERS)
    def file(self, substitution: Substitution) -> FileResponse:
        """The attached copy, or the report itself if it is this project's."""
        return download_if_attached(substitution.file)


ROUTES = [Route("substitutions", Substitutions), Route("specifications", EarlierTypeTests, "substitutes")]
