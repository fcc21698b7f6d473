from operator import attrgetter

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calcs.substitution import all_rules
from qms.approvals.kinds import ApprovalKind, register_kind
from qms.core.errors import Conflict
from qms.substitutions.display import content_facts
from qms.substitutions.models import Substitution
from qms.substitutions.selectors import KIND_NAME, contents_of, rule_in_use


def _require_eligible(substitution: Substitution) -> None:
    content = contents_of([substitution.pk])[substitution.pk]
    if not (substitution.is_acceptable and content["stands"] and content["basis"] == substitution.basis):
        message = gettext("This comparison no longer holds. Search for an earlier type test again.")
        raise Conflict(message, code="not_eligible")
    used = rule_in_use(substitution.specification.project_id, apart_from=substitution.pk)
    if used not in ("", substitution.rule):
        message = gettext("A project has one rule, and this project's other substitutions go by %(rule)s.")
        raise Conflict(message % {"rule": all_rules()[used].name}, field="rule", code="other_rule_in_use")


SUBSTITUTION = register_kind(
    ApprovalKind(
        KIND_NAME,
        _("Substitution"),
        Substitution,
        attrgetter("specification.project"),
        lambda substitution: contents_of([substitution.pk])[substitution.pk],
        _require_eligible,
        contents_of,
        meaning=_(
            "Approving accepts the earlier type test, under the rule named here, in place of new tests of the items"
            " that it covers."
        ),
        facts=content_facts,
    )
)
