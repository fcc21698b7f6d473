from collections.abc import Sequence
from dataclasses import asdict

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labeling import labels
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.core.hashing import content_hash
from qms.factory.models import Factory
from qms.files.services import store_bytes
from qms.jobs.celery import DOCUMENTS
from qms.jobs.kinds import job
from qms.orders.models import Isolator
from qms.production.models import Label, Run
from qms.production.selectors import labels_of

LABELS_PER_DOCUMENT = 200


def public_url(factory: Factory, isolator: Isolator) -> str:
    return factory.public_url + reverse("public-isolator", args=[isolator.public_token])


@job("run.label", _("Make labels"), queue=DOCUMENTS)
def make_labels(run_id: int) -> None:
    """Labels that would read the same as the last one are not made again."""
    run, factory = Run.objects.get(pk=run_id), Factory.current()
    kind, size_code = run.specification.revision.kind, run.specification.size_code
    isolators = list(Isolator.objects.filter(makings__run=run).order_by("pk"))
    for start in range(0, len(isolators), LABELS_PER_DOCUMENT):
        some = isolators[start : start + LABELS_PER_DOCUMENT]
        contents = {u.pk: labels.Label(factory.name, kind, u.serial, size_code, public_url(factory, u)) for u in some}
        new = _not_yet_made([Label(isolator=u, content_hash=content_hash(asdict(contents[u.pk]))) for u in some])
        if new:
            for label, pdf in zip(new, labels.render_labels([contents[n.isolator_id] for n in new]), strict=True):
                label.file = store_bytes(pdf, f"label-{label.isolator.serial}.pdf")
            _save(run, new)


def _not_yet_made(wanted: Sequence[Label]) -> list[Label]:
    made = {(pk, label.content_hash) for pk, label in labels_of(label.isolator_id for label in wanted).items()}
    return [label for label in wanted if (label.isolator_id, label.content_hash) not in made]


@write
def _save(run: Run, rendered: Sequence[Label]) -> None:
    new = _not_yet_made(rendered)
    after = {"serials": [label.isolator.serial for label in new]}
    trail.add_many("file.stored", WORKER, [label.file for label in new], subject=run, after=after)
    trail.add_many("label.made", WORKER, new, subject=run, after=after)
