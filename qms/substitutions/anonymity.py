"""Keeps another customer's project out of the words that quality types for the engineer."""

import re

from django.utils.translation import gettext as _

from qms.core.errors import Invalid
from qms.core.validation import CODE_PATTERN
from qms.orders.models import Isolator
from qms.projects.models import Project
from qms.specifications.models import TypeTestReport


def usual_reference(report: TypeTestReport, project: Project) -> str:
    """The laboratory and the report's number, as far as they name nobody."""
    parts = [part for part in (report.laboratory, report.number) if not _name_in(part, report, project)]
    return ", ".join(parts) or _("Report of %(date)s") % {"date": report.issued_on}


def require_anonymous(words: str, report: TypeTestReport, project: Project, *, field: str) -> None:
    if name := _name_in(words, report, project):
        message = _("The engineer will read this, and %(name)s belongs to another project. Leave it out.")
        raise Invalid(message % {"name": name}, field=field, code="names_another_project")


def _name_in(words: str, report: TypeTestReport, project: Project) -> str:
    source = report.specification.project
    if source == project:
        return ""
    own = {name.casefold() for name in _names(project)}
    for name in _names(source):
        pattern = r"\s+".join(map(re.escape, name.split()))
        if name.casefold() not in own and re.search(rf"(?<![A-Za-z0-9]){pattern}(?![A-Za-z0-9])", words, re.I):
            return name
    codes = {code.rstrip(".").upper() for code in re.findall(CODE_PATTERN, words)}
    serials = Isolator.objects.filter(
        specification__project=source, serial_key__in=[code for code in codes if not code.isdigit()]
    )
    return serials.values_list("serial", flat=True).first() or ""


def _names(project: Project) -> list[str]:
    """One character alone would be found in any sentence."""
    return [name for name in (project.code, project.name, project.customer, project.external_id) if name.strip()[1:]]
