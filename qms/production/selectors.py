from collections.abc import Iterable

from django.db.models import Prefetch

from qms.production.models import Label, Making, Material, Run


def makings_of(isolator_ids: Iterable[int]) -> dict[int, Making]:
    """Each made isolator's standing record, with its run and materials."""
    materials = Prefetch("materials", Material.objects.select_related("batch", "heat"))
    makings = Making.objects.standing().filter(isolator_id__in=list(isolator_ids))
    runs = Prefetch("run", Run.objects.prefetch_related(materials))
    return {making.isolator_id: making for making in makings.prefetch_related(runs)}


def labels_of(isolator_ids: Iterable[int]) -> dict[int, Label]:
    labels = Label.objects.filter(isolator_id__in=list(isolator_ids)).select_related("file").order_by("pk")
    return {label.isolator_id: label for label in labels}
