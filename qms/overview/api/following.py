from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from qms.audit.models import VERDICT_CHOICES
from qms.core.actors import READERS
from qms.core.api.fields import Choice
from qms.core.api.inputs import Input
from qms.core.api.operations import reads
from qms.core.api.outputs import Output
from qms.core.api.views import View
from qms.overview.following import KIND_OF, Results, progress_of, results_of
from qms.projects.api import ByProjectCode
from qms.projects.models import Project
from qms.specifications.models import Specification


class DesignProgressSerializer(Output):
    specification = serializers.IntegerField(source="specification.pk")
    design = serializers.CharField(source="specification", help_text=_("Its code and revision."))
    ordered = serializers.IntegerField()
    made = serializers.IntegerField(help_text=_("So far, without the scrapped ones."))
    tested = serializers.IntegerField(help_text=_("With an outcome in a factory lot."))
    held = serializers.IntegerField()
    released = serializers.IntegerField(help_text=_("And not shipped yet."))
    shipped = serializers.IntegerField()
    scrapped = serializers.IntegerField()
    tested_on_site = serializers.IntegerField()
    suspended = serializers.IntegerField()


class ProjectProgressSerializer(Output):
    designs = DesignProgressSerializer(many=True)


class ProjectProgress(ByProjectCode):
    @reads(READERS, ProjectProgressSerializer)
    def progress(self, project: Project) -> dict[str, Any]:
        """How many isolators of each design have come how far."""
        return {"designs": progress_of(project)}


class PropertyResultSerializer(Output):
    test = serializers.IntegerField(source="trial.test.pk")
    isolator = serializers.CharField(source="trial.test.isolator.serial")
    is_site = serializers.BooleanField(source="trial.test.is_site")
    tested_on = serializers.DateField(source="trial.test.tested_on")
    value = serializers.FloatField(source="check.value", help_text=_("Corrected, in the unit of the property's name."))
    low = serializers.FloatField(source="check.low", allow_null=True)
    high = serializers.FloatField(source="check.high", allow_null=True)
    verdict = serializers.ChoiceField(VERDICT_CHOICES, help_text=_("Of this value."))
    test_verdict = serializers.ChoiceField(VERDICT_CHOICES)


class PropertyResultsSerializer(Output):
    results = PropertyResultSerializer(many=True)
    is_complete = serializers.BooleanField(help_text=_("False if there are over 10,000 tests. The newest are given."))


class OneProperty(Input):
    property = Choice(list(KIND_OF))


class SpecificationResults(View):
    model = Specification

    @reads(READERS, PropertyResultsSerializer, query=OneProperty)
    def results(self, specification: Specification, property: str) -> Results:
        """One property from each standing test that gave it, with its limits, oldest first."""
        return results_of(specification, property)
