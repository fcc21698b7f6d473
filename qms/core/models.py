from typing import Any, ClassVar, Self, TypeVar

from django.db import models

from qms.core.actors import STAFF, Actor

M = TypeVar("M", bound=models.Model)


class ScopedQuerySet(models.QuerySet[M]):
    def visible_to(self, actor: Actor) -> Self:
        """Staff see everything. Outsiders see their own projects, and nothing of a model that names no project."""
        if actor.role in STAFF:
            return self.all()
        path = getattr(self.model, "PROJECT_PATH", None)
        if path is None or not actor.is_outsider:
            return self.none()
        return self.filter(**{f"{path}__memberships__user_id".removeprefix("__"): actor.user_id})


class Scoped(models.Model):
    PROJECT_PATH: ClassVar[str | None] = None  # the lookup that leads to the row's project

    objects: ClassVar[Any] = ScopedQuerySet.as_manager()

    class Meta:
        abstract = True
