"""Rigs' profiles: the choices for one file, kept for the rig's later ones."""

from django.utils import timezone

from qms.audit import trail
from qms.audit.lock import write
from qms.core.actors import FLOOR, Actor
from qms.instruments.models import Instrument
from qms.laboratory.models import RigProfile
from qms.laboratory.previews import Preview

CONTENT = ("options", "column_names", "overruled_units")


def profiles_of(rig: Instrument | None, kind: str) -> list[RigProfile]:
    """One or none."""
    return list(RigProfile.objects.filter(rig=rig, kind=kind).select_related("rig")) if rig else []


def profile_from(preview: Preview, kind: str, file_name: str) -> RigProfile:
    """It has no rig yet, and is not saved."""
    overruled = (column for role, column in preview.chosen.items() if f"{role}_unit" in preview.profile_options)
    return RigProfile(
        kind=str(kind),
        options=dict(preview.profile_options),
        column_names=[column.name for column in preview.columns],
        overruled_units={str(column.position): column.unit for column in overruled},
        file_name=file_name,
    )


def save_profile(actor: Actor, rig: Instrument, profile: RigProfile) -> None:
    """Part of the write that records a test. It replaces the rig's profile for that kind."""
    profile.rig, profile.saved_by_id, profile.saved_at = rig, actor.user_id, timezone.now()
    earlier = RigProfile.objects.filter(rig=rig, kind=profile.kind).first()
    if earlier is None:
        trail.add("rig_profile.saved", actor, profile)
    elif any(getattr(earlier, name) != getattr(profile, name) for name in CONTENT):
        values = {name: getattr(profile, name) for name in (*CONTENT, "file_name", "saved_by_id", "saved_at")}
        trail.change("rig_profile.saved", actor, earlier, values)


@write
def forget_profile(*, actor: Actor, profile: RigProfile) -> None:
    """Tests that were read with it keep their own options."""
    actor.require(FLOOR)
    if present := RigProfile.objects.filter(pk=profile.pk).first():
        trail.record("rig_profile.forgotten", actor, present, before={name: getattr(present, name) for name in CONTENT})
        present.delete()
