from typing import Any

from django.core.files import File
from django.http import HttpResponse
from rest_framework import serializers

from labeling import emblems
from qms.core.actors import ADMIN, EVERYONE
from qms.core.api.fields import FilePart
from qms.core.api.inputs import Input, ModelChange
from qms.core.api.operations import downloads, reads, writes
from qms.core.api.outputs import ModelOutput, optional_url
from qms.core.api.routes import Route
from qms.core.api.views import View
from qms.factory import services
from qms.factory.models import Emblem, Factory


class FactorySerializer(ModelOutput):
    emblem_url = serializers.SerializerMethodField()

    class Meta:
        model = Factory
        fields = ("name", "time_zone", "public_url", "second_factor_required_of", "has_generated_data", "emblem_url")

    @optional_url
    def get_emblem_url(self, _factory: Factory) -> str | None:
        return self.link("factory-emblem") if Emblem.current() else None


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
        return services.save_settings(actor=self.actor, **values)


class NewEmblem(Input):
    file = FilePart(max_bytes=emblems.MAX_BYTES)


class FactoryEmblem(View):
    """The emblem that stands at the left of new labels."""

    serializer_class = FactorySerializer

    @downloads(EVERYONE, "image/png", detail=False)
    def emblem(self) -> HttpResponse:
        """In black and white, as it is printed."""
        return HttpResponse(services.require_emblem().png, content_type="image/png")

    @writes(ADMIN, NewEmblem, detail=False)
    def set_emblem(self, file: File) -> Factory:
        """A PNG or JPEG image of up to 2 MB, with 100 to 4,000 pixels on its longer side."""
        services.set_emblem(actor=self.actor, file=file)
        return Factory.current()

    @writes(ADMIN, detail=False)
    def remove_emblem(self) -> Factory:
        """Labels that have been made keep theirs."""
        services.remove_emblem(actor=self.actor)
        return Factory.current()


ROUTES = [Route("factory", FactoryEmblem, "factory")]
