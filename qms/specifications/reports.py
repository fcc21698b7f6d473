"""A stored verification's calculation report."""

from django.utils import timezone
from django.utils.translation import get_language, gettext

from calcs.text import text
from labeling.calculation.report import Particulars, render_report
from qms.factory.models import Factory
from qms.specifications.models import Verification


def render_verification(verification: Verification) -> bytes:
    factory, project = Factory.current(), verification.specification.project
    name = gettext("Verification %(number)d") % {"number": verification.pk}
    particulars = Particulars(
        name=str(verification.specification),
        version=verification.product_version,
        maker=factory.name,
        facts=(
            (text("Project"), f"{project.code}, {project.name}"),
            (text("Record"), f"{name}, {timezone.localtime(verification.recorded_at):%Y-%m-%d %H:%M %Z}"),
        ),
        reference=f"{name} · {gettext('SHA-256 of its inputs:')} {verification.definition_hash}",
        notice=text("Generated sample data. This verifies nothing.") if factory.has_generated_data else None,
    )
    return render_report(verification.calculation, particulars, gettext, get_language() or "en")
