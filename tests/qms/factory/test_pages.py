from django.core.files.base import ContentFile

from qms.accounts.services import create_token
from qms.factory.models import Emblem, Factory
from tests.labeling.samples import picture
from tests.qms.api.client import Api
from tests.qms.screens import url, visit


def test_settings_are_saved_or_refused_as_a_whole(scene):
    form = visit(scene, "admin", url("factory"))
    refused = form.send(name="Other Works", public_url="https://qms.example.com/path")
    assert (list(refused.errors), refused.values["name"]) == (["public_url"], "Other Works")
    assert "fonts-noto-core" in form.send(name="隔震 \U0002ebe0").errors["name"]
    assert Factory.current().name == "Generated Works"

    page = form.send(name="A <b> & Co", time_zone="Asia/Tokyo")
    assert (Factory.current().name, Factory.current().time_zone) == ("A <b> & Co", "Asia/Tokyo")
    assert "A &lt;b&gt; &amp; Co" in page.html
    assert "A <b>" not in page.html


def test_the_emblem_is_uploaded_shown_and_removed(scene):
    form = visit(scene, "admin", url("emblem"))
    assert "not a PNG or JPEG" in form.send(file=ContentFile(b"<svg/>", "emblem.png")).errors["file"]
    assert Emblem.current() is None
    assert "As it is printed" in form.send(file=ContentFile(picture(), "emblem.png")).text
    visit(scene, "admin", url("emblem-remove")).send()
    assert (Emblem.current(), Emblem.objects.count()) == (None, 2)

    api = Api(create_token(actor=scene.admin, name="set-up", user=scene.users["admin"])[1])
    assert api.refusal("GET", "factory/emblem/")[0] == api.refusal("POST", "factory/remove-emblem/")[0] == 404
    assert api.refusal("POST", "factory/set-emblem/", {"file": ContentFile(b"GIF89a", "a.png")}) == (
        400,
        "invalid",
        "file",
    )
    address = api.act("factory/set-emblem/", file=ContentFile(picture("JPEG"), "emblem.jpg"))["emblem_url"]
    assert api.download(address).startswith(b"\x89PNG")
    assert api.act("factory/remove-emblem/")["emblem_url"] is None
