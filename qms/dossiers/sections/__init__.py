"""A dossier's sections, in order. Each gives blocks of HTML, and encloses the files that it cites."""

from django.utils.translation import gettext_lazy as _

from qms.dossiers.sections.approvals import approvals
from qms.dossiers.sections.calculations import calculations
from qms.dossiers.sections.instruments import instruments
from qms.dossiers.sections.materials import materials
from qms.dossiers.sections.nonconformances import nonconformances
from qms.dossiers.sections.results import results
from qms.dossiers.sections.retractions import retractions
from qms.dossiers.sections.sampling import sampling
from qms.dossiers.sections.type_tests import type_tests

SECTIONS = (
    (_("Calculations"), calculations),
    (_("Approvals"), approvals),
    (_("Type tests"), type_tests),
    (_("Materials"), materials),
    (_("Instruments"), instruments),
    (_("Sampling"), sampling),
    (_("Results of each isolator"), results),
    (_("Nonconformances"), nonconformances),
    (_("Superseded and voided records"), retractions),
)
