"""Keeping other projects out of what people typed. A batch's or a gauge's reasons may speak of any of them."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from qms.orders.models import Isolator, Order
from qms.projects.models import Project
from qms.projects.names import is_telling
from qms.releases.models import Shipment

_SERIAL = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*[A-Za-z0-9]")


class Withholder:
    """Takes out the codes, names, customers, orders, delivery notes and serials of other projects."""

    def __init__(self, project: Project) -> None:
        own = _names(Project.objects.filter(pk=project.pk))
        self.foreign = _names(Project.objects.exclude(pk=project.pk)) - own
        self.known = own | self.foreign
        self.others = Isolator.objects.exclude(specification__project=project)
        self._cleared: dict[str, str] = {}

    def __call__(self, typed: str) -> str:
        if typed not in self._cleared:
            self._cleared[typed] = self._clear(typed)
        return self._cleared[typed]

    def _clear(self, typed: str) -> str:
        words = {word.upper() for word in _SERIAL.findall(typed) if is_telling(word)}
        serials = {key.lower() for key in self.others.filter(serial_key__in=words).values_list("serial_key", flat=True)}
        lowered = typed.lower()
        found = serials | {name for name in self.known if name in lowered}
        if not (foreign := serials | (found & self.foreign)):
            return typed
        # The longest first, so that the project's own "Tower B" survives another's "Tower".
        names = "|".join(map(re.escape, sorted(found, key=len, reverse=True)))
        pattern = re.compile(rf"(?<![A-Za-z0-9])({names})(?![A-Za-z0-9])", re.IGNORECASE)
        return pattern.sub(lambda match: _("[withheld]") if match[0].lower() in foreign else match[0], typed)


def _names(projects: Iterable[Project]) -> set[str]:
    names = {name for project in projects for name in (project.code, project.name, project.customer)}
    for model in (Order, Shipment):
        names.update(model.objects.filter(project__in=projects).values_list("number", flat=True))
    return {name.lower() for name in names if is_telling(name)}
