from collections.abc import Iterable, Sequence

from django.db.models import Prefetch

from labeling import layout
from qms.factory.models import Emblem
from qms.orders.models import Isolator
from qms.production.models import Label, LabelPrint, Making, Material, PrintedLabel, Run


def makings_of(isolator_ids: Iterable[int]) -> dict[int, Making]:
    """Each made isolator's standing record, with its run and materials."""
    materials = Prefetch("materials", Material.objects.select_related("batch", "heat"))
    makings = Making.objects.standing().filter(isolator_id__in=list(isolator_ids))
    runs = Prefetch("run", Run.objects.prefetch_related(materials))
    return {making.isolator_id: making for making in makings.prefetch_related(runs)}


def labels_of(isolator_ids: Iterable[int]) -> dict[int, Label]:
    labels = Label.objects.filter(isolator_id__in=list(isolator_ids)).select_related("file").order_by("pk")
    return {label.isolator_id: label for label in labels}


def contents_of(labels: Sequence[Label], lines: str = LabelPrint.Layout.TWO_LINES) -> list[layout.Label]:
    """What the labels said when they were made, whatever has changed since."""
    pngs: dict[int | None, bytes] = {
        emblem.pk: emblem.png for emblem in Emblem.objects.filter(pk__in={label.emblem_id for label in labels})
    }
    is_one_line = lines == LabelPrint.Layout.ONE_LINE
    return [
        layout.Label(**each.content, emblem=pngs.get(each.emblem_id, b""), is_one_line=is_one_line) for each in labels
    ]


def serials_to_label(run: Run) -> list[str]:
    """A scrapped isolator gets no label."""
    makings = Making.objects.standing().filter(run=run, isolator__scrapping=None)
    return list(makings.order_by("pk").values_list("isolator__serial", flat=True))


def printed_serials(**isolator_lookups: object) -> set[str]:
    """Of these isolators, those for which any label has been printed."""
    items = PrintedLabel.objects.filter(label__isolator__in=Isolator.objects.filter(**isolator_lookups))
    return set(items.values_list("label__isolator__serial", flat=True))
