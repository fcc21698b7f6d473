from typing import Any

from qms.core.actors import ADMIN, EVERYONE
from qms.core.api.inputs import ModelChange
from qms.core.api.operations import reads, writes
from qms.core.api.outputs import ModelOutput
from qms.core.api.views import View
from qms.factory.models import Factory
from qms.factory.services import save_settings


class FactorySerializer(ModelOutput):
    class Meta:
        model = Factory
        fields = ("name", "time_zone", "public_url", "second_factor_required_of", "has_generated_data")


class FactoryChange(ModelChange):
    class Meta:
        model = Factory
        fields = ("name", "time_zone", "public_url", "second_factor_required_of")


class FactorySettings(View):
    """The manufacturer's settings."""

    serializer_class = FactorySerializer

    @reads(EVERYONE)
    def retrieve(self) -> Factory:
        return Factory.current()

    @writes(ADMIN, FactoryChange)
    def partial_update(self, **values: Any) -> Factory:
        return save_settings(actor=self.actor, **values)
