from typing import Any

from calcs.errors import InputError
from labeling.labels import Label, check_fits
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import ADMIN, Actor
from qms.factory.models import Factory


@write
def save_settings(*, actor: Actor, **values: Any) -> Factory:
    """Takes `name`, `time_zone`, `public_url` and `second_factor_required_of`."""
    actor.require(ADMIN)
    if "public_url" in values:
        values["public_url"] = values["public_url"].rstrip("/")
    factory = Factory.current()
    if factory.pk:
        trail.change("factory.changed", actor, factory, values)
    else:
        factory = trail.add("factory.created", actor, Factory(pk=1, **values))
    try:
        check_fits(Label(maker=factory.name, kind="LRB", serial="1", size_code="D-600", url=factory.public_url))
    except InputError as error:
        raise InputError(error.message, field="name") from error
    return factory
