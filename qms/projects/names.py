"""Keeping projects' names out of what every project's engineer may read."""

import re

from django.utils.translation import gettext as _

from qms.core.errors import Invalid
from qms.projects.models import Project


def is_telling(name: str) -> bool:
    """A bare number or a letter or two names nobody, and would match ordinary words and measurements."""
    return any(map(str.isalpha, name)) and len(name.encode()) > 2


def require_no_project_name(**words_by_field: str) -> None:
    """For the words on a record that serves all projects, such as a compound's test."""
    known = Project.objects.order_by("pk").values_list("code", "name", "customer")
    names = [name for own in known for name in own if is_telling(name)]
    for field, words in words_by_field.items():
        plain = " ".join(words.casefold().split())
        for name in names:
            sought = " ".join(name.casefold().split())
            if sought in plain and re.search(rf"(?<![a-z0-9]){re.escape(sought)}(?![a-z0-9])", plain):
                message = _("The engineers of other projects can read this, and it names %(name)s. Leave that out.")
                raise Invalid(message % {"name": name}, field=field, code="names_another_project")
