from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from qms.core.actors import FLOOR, READERS
from qms.core.pages import Fieldset, FormPage, Link, Page, Values
from qms.core.pages.fields import FilesField, FilesInput
from qms.files.pages import FilePage
from qms.inspections import pictures, services
from qms.inspections.models import Inspection, Photograph
from qms.inspections.responses import show_preview


def photographs_fieldset(*, required: bool = False) -> Fieldset:
    limits = {"count": pictures.MAX_PHOTOGRAPHS, "size": pictures.MAX_MB, "pixels": pictures.MAX_MEGAPIXELS}
    hint = gettext(
        "Up to %(count)d for an inspection: JPEG, PNG or WebP, of %(size)d MB and %(pixels)d megapixels each."
    )
    widget = FilesInput({"accept": ",".join(pictures.MEDIA_TYPES)})
    field = FilesField(label=_("Photographs"), help_text=hint % limits, required=required, widget=widget)
    return Fieldset({"photographs": field})


class InspectionForm(FormPage):
    roles = FLOOR
    section = "isolators"
    model = Inspection

    def get_parents(self) -> Sequence[Any]:
        return [self.object.isolator, Link(self.object.get_kind_display(), self.object.get_absolute_url())]


class AddPhotographs(InspectionForm):
    title = _("Add photographs")
    lead = _("They become evidence, which the project's engineer sees. None can be removed.")
    success_message = _("The photographs have been added.")

    def get_fieldsets(self) -> Sequence[Fieldset]:
        return [photographs_fieldset(required=True)]

    def save(self, values: Values) -> Inspection:
        read = pictures.read_pictures(values["photographs"])
        services.add_photographs(actor=self.actor, inspection=self.object, pictures=read)
        return self.object


class PhotographFile(FilePage):
    roles = READERS
    model = Photograph


class PhotographPreview(Page):
    roles = READERS
    model = Photograph

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return show_preview(self.object)
