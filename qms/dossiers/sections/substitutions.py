"""The earlier type test may be another customer's, so this shows only what the project's engineer was shown."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from qms.dossiers.draft import Draft
from qms.dossiers.markup import facts, recorded, sentences, table, tag, verdict
from qms.specifications.selectors import Readiness
from qms.type_tests.models import item_label


def substitutions(draft: Draft, readiness: Readiness) -> Iterator[str]:
    for substitute in readiness.substitutes:
        record = substitute.record
        shown = (condition.describe(_) for condition in record.conditions)
        rows = (
            (
                ": ".join(filter(None, [each["title"], each["note"]])),
                *(each[name] for name in ("tested", "new", "shown_limits", "unit")),
                verdict(each["verdict"]),
            )
            for each in shown
        )
        columns = [(_("Condition"), 0), (_("Tested"), 24), (_("New"), 24), (_("Limits"), 28), (_("Unit"), 11)]
        yield (
            tag("h3", _("Substitution %(number)d") % {"number": record.pk})
            + draft.retracted(record)
            + facts(
                (_("Earlier type test"), draft.said(record.reference)),
                (_("Rule"), f"{record.rules.name} ({record.rules.clause})"),
                (_("Reason"), draft.said(record.reason)),
                (_("Items"), "; ".join(map(item_label, record.items))),
                (_("Recorded"), recorded(record)),
                (_("Engineer's approval"), substitute.approval.status.label),
            )
            + table([*columns, (_("Verdict"), 20)], rows)
            + sentences(record.is_borrowed and _("The earlier test was for another project, which is not named."))
            + draft.enclose(record.file, "type-tests", readiness.specification, f"substitution-{record.pk}", of=record)
        )
