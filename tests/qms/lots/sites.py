"""A generated project whose isolators have been shipped."""

import hmac
from types import SimpleNamespace
from unittest.mock import patch

from qms.lots.services import close_site_lot
from qms.orders.models import Isolator

FACTORY_SEED, SITE_SEED = "fac7" * 16, "517e" * 16


def ranked(seed, serials):
    return sorted(serials, key=lambda serial: hmac.digest(bytes.fromhex(seed), serial.encode(), "sha256"))


def seeded(seed):
    return patch("qms.lots.models.secrets", SimpleNamespace(token_hex=lambda _size: seed))


def ship(scene, *units):
    """The documents are stand-ins, since real ones are slow."""
    pdf = b"%PDF-1.4 generated for tests"
    with (
        patch("qms.releases.tasks.render_certificate", return_value=pdf),
        patch("labeling.labels.render_labels", lambda labels: [pdf] * len(labels)),
    ):
        return scene.ship(*units)


def shipped(scene, serials="ABCDE", **project):
    """In the order in which a site lot draws them."""
    scene.ready_project(**project)
    units = scene.make(serials=ranked(SITE_SEED, serials))
    with seeded(FACTORY_SEED):
        scene.factory_lot = scene.accept_lot()
    scene.release(*units)
    ship(scene, *units)
    return [scene.reload(unit) for unit in units]


def close_on_site(scene, *units):
    with seeded(SITE_SEED):
        scene.lot = close_site_lot(
            actor=scene.quality, project=scene.project, serials=[u.serial for u in units] or None
        )
    scene.work()
    return scene.lot


def pass_on_site(scene, *units, ratio=1):
    for unit in units:
        scene.test(unit, "compression", actor=scene.laboratory, work=False)
        scene.test(unit, "shear", ratio, actor=scene.laboratory)


def suspended():
    return set(Isolator.objects.filter(is_suspended=True))
