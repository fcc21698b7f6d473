from collections.abc import Sequence

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from labeling import labels
from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import WORKER
from qms.factory.models import Emblem, Factory
from qms.files.services import store_bytes
from qms.jobs.celery import DOCUMENTS
from qms.jobs.kinds import job
from qms.orders.models import Isolator
from qms.production.models import Label, LabelPrint, PrintFile, Run
from qms.production.selectors import contents_of, labels_of

LABELS_PER_DOCUMENT = 200
ZPL_DPI: dict[str, int] = {LabelPrint.Format.ZPL_203: 203, LabelPrint.Format.ZPL_300: 300}


def public_url(factory: Factory, isolator: Isolator) -> str:
    return factory.public_url + reverse("public-isolator", args=[isolator.public_token])


@job("run.label", _("Make labels"), queue=DOCUMENTS)
def make_labels(run_id: int) -> None:
    """Labels that would read the same as the last one are not made again."""
    run, factory, emblem = Run.objects.get(pk=run_id), Factory.current(), Emblem.current()
    shared = {"maker": factory.name, "kind": run.specification.revision.kind, "size_code": run.specification.size_code}
    wanted = [
        Label(isolator=unit, emblem=emblem, content=shared | {"serial": unit.serial, "url": public_url(factory, unit)})
        for unit in Isolator.objects.filter(makings__run=run).order_by("pk")
    ]
    for start in range(0, len(wanted), LABELS_PER_DOCUMENT):
        if new := _not_yet_made(wanted[start : start + LABELS_PER_DOCUMENT]):
            for label, pdf in zip(new, labels.render_labels(contents_of(new)), strict=True):
                label.file = store_bytes(pdf, f"label-{label.isolator.serial}.pdf")
            _save(run, new)


@job("label_print.make", _("Make the file to print"), queue=DOCUMENTS)
def make_print_file(label_print_id: int) -> None:
    asked = LabelPrint.objects.get(pk=label_print_id)
    contents = contents_of([item.label for item in asked.items.select_related("label")], asked.layout)
    if dpi := ZPL_DPI.get(asked.format):
        from labeling.zpl import render_zpl  # which loads NumPy

        content, ending = render_zpl(contents, dpi), f"-{dpi}dpi.zpl"
    elif asked.format == LabelPrint.Format.A4:
        content, ending = labels.render_sheets(contents, asked.start_position), "-a4.pdf"
    else:
        content, ending = labels.render_roll(contents), ".pdf"
    _save_print_file(PrintFile(label_print=asked, file=store_bytes(content, f"labels-{asked.pk}{ending}")))


def _not_yet_made(wanted: Sequence[Label]) -> list[Label]:
    made = {pk: (old.content, old.emblem_id) for pk, old in labels_of(label.isolator_id for label in wanted).items()}
    return [label for label in wanted if made.get(label.isolator_id) != (label.content, label.emblem_id)]


@write
def _save_print_file(made: PrintFile) -> None:
    if not PrintFile.objects.filter(label_print=made.label_print).exists():
        made.file = trail.add("file.stored", WORKER, made.file)
        trail.add("label_print.made", WORKER, made)


@write
def _save(run: Run, rendered: Sequence[Label]) -> None:
    new = _not_yet_made(rendered)
    after = {"serials": [label.isolator.serial for label in new]}
    trail.add_many("file.stored", WORKER, [label.file for label in new], subject=run, after=after)
    trail.add_many("label.made", WORKER, new, subject=run, after=after)
