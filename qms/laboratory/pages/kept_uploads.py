"""A browser forgets a chosen file when a form comes back, so the form keeps it as a staged file."""

from django import forms
from django.core.files import File
from django.utils.translation import gettext as _

from qms.core.actors import Actor
from qms.core.errors import Refusal
from qms.core.pages.forms import Form
from qms.laboratory.models import StagedFile
from qms.laboratory.staging import open_staged, stage_files


def upload_fields(name: str, label: object, help_text: object = "") -> dict[str, forms.Field]:
    return {
        name: forms.FileField(label=str(label), help_text=str(help_text), required=False),
        f"kept.{name}": forms.CharField(widget=forms.HiddenInput, required=False),
    }


def keep_upload(actor: Actor, form: Form, name: str) -> None:
    """Unless the file itself was refused."""
    upload = form.files.get(name)
    if isinstance(upload, File) and name not in form.errors:
        try:
            put(form, f"kept.{name}", str(stage_files(actor=actor, files=[upload], field=name)[0].pk))
            del form.files[name]
        except Refusal as refusal:
            form.add_refusal(refusal, {})
    if name in form.errors:
        put(form, f"kept.{name}", "")
    if kept := StagedFile.objects.visible_to(actor).filter(pk=_id(form.data.get(f"kept.{name}", ""))).first():
        form[name].help_text = _("%(name)s is kept. Choose a file only to replace it.") % {"name": kept.name}


def kept_upload(actor: Actor, token: str, name: str) -> File | None:
    """The caller closes it."""
    return open_staged(actor, _id(token), name) if token else None


def put(form: Form, name: str, value: str) -> None:
    """Change what a form will show in a field."""
    if not form.is_bound:
        form[name].initial = value
        return
    if not getattr(form.data, "_mutable", True):
        form.data = form.data.copy()  # type: ignore[attr-defined]
    form.data[name] = value  # type: ignore[index]


def _id(token: str) -> int:
    return int(token) if token.isascii() and token.isdecimal() and len(token) < 16 else 0
