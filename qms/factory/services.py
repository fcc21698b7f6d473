from base64 import b64encode
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from calcs.errors import InputError
from labeling import emblems
from labeling.fonts import require_glyphs
from labeling.labels import Label, check_fits
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ADMIN, Actor
from qms.core.errors import Forbidden, Invalid, NotFound
from qms.factory.models import Emblem, Factory


@write
def save_settings(*, actor: Actor, **values: Any) -> Factory:
    """Takes `name`, `time_zone`, `public_url` and `second_factor_required_of`."""
    actor.require(ADMIN)
    if "public_url" in values:
        values["public_url"] = values["public_url"].rstrip("/")
    factory = Factory.current()
    earlier_name = factory.name
    if actor.token_name and values.get("public_url", factory.public_url) != factory.public_url:
        message = _("A token cannot change the public address, since mailed links lead there.")
        raise Forbidden(message, field="public_url", code="person_needed")
    if factory.pk:
        trail.change("factory.changed", actor, factory, values)
    else:
        factory = trail.add("factory.created", actor, Factory(pk=1, **values))
    try:
        check_fits(Label(maker=factory.name, kind="LRB", serial="1", size_code="D-600", url=factory.public_url))
        if factory.name != earlier_name:
            require_glyphs(factory.name)
    except InputError as error:
        raise InputError(error.message, field="name") from error
    return factory


def set_emblem(*, actor: Actor, file: File) -> Emblem:
    """The image is read before the write begins."""
    actor.require(ADMIN)
    try:
        png = emblems.prepare_emblem(file.read(emblems.MAX_BYTES + 1))
    except InputError as error:
        raise Invalid(error.message.render(_), field="file") from error
    emblem = Emblem(name=(file.name or "")[-200:], png_base64=b64encode(png).decode())
    return write(trail.add)("emblem.set", actor, emblem)


@write
def remove_emblem(*, actor: Actor) -> None:
    actor.require(ADMIN)
    trail.add("emblem.removed", actor, Emblem(name=require_emblem().name))


def require_emblem() -> Emblem:
    if (emblem := Emblem.current()) is None:
        raise NotFound(_("The manufacturer has no emblem."))
    return emblem
