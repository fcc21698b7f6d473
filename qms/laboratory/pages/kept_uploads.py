"""A browser forgets a chosen file when a form comes back, so a refused form keeps it in the store."""

from contextlib import suppress

from django import forms
from django.core import signing
from django.core.files import File
from django.utils.translation import gettext as _

from qms.core.actors import Actor
from qms.core.errors import Invalid, Refusal
from qms.core.pages.forms import Form
from qms.files.models import StoredFile
from qms.files.services import store

KEPT_S = 24 * 3_600


def upload_fields(name: str, label: object, help_text: object = "") -> dict[str, forms.Field]:
    return {
        name: forms.FileField(label=str(label), help_text=str(help_text), required=False),
        f"kept.{name}": forms.CharField(widget=forms.HiddenInput, required=False),
    }


def keep_upload(actor: Actor, form: Form, name: str) -> None:
    """Unless the file itself was refused."""
    data = form.data = form.data.copy()  # type: ignore[attr-defined]
    upload = form.files.get(name)
    if name in form.errors:
        data[f"kept.{name}"] = ""
    elif isinstance(upload, File):
        with suppress(Refusal):
            stored = store(upload)
            data[f"kept.{name}"] = _signer(actor).sign_object([stored.sha256, stored.name])
            del form.files[name]
    if kept := _kept(actor, data.get(f"kept.{name}", "")):
        form[name].help_text = _("%(name)s is kept. Choose a file only to replace it.") % {"name": kept.name}


def kept_upload(actor: Actor, token: str, name: str) -> File | None:
    """The caller closes it."""
    if not token:
        return None
    with suppress(OSError):
        if kept := _kept(actor, token):
            return File(kept.open(), kept.name)
    raise Invalid(_("The file is no longer kept. Choose it again."), field=name)


def _kept(actor: Actor, token: str) -> StoredFile | None:
    try:
        sha256, name = _signer(actor).unsign_object(token, max_age=KEPT_S)
    except signing.BadSignature:
        return None
    return StoredFile(sha256=sha256, name=name)


def _signer(actor: Actor) -> signing.TimestampSigner:
    return signing.TimestampSigner(salt=f"kept upload of {actor.user_id}")
