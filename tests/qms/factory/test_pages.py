from qms.factory.models import Factory
from tests.qms.screens import url, visit


def test_settings_are_saved_or_refused_as_a_whole(scene):
    form = visit(scene, "admin", url("factory"))
    refused = form.send(name="Other Works", public_url="https://qms.example.com/path")
    assert (list(refused.errors), refused.values["name"]) == (["public_url"], "Other Works")
    assert Factory.current().name == "Generated Works"

    page = form.send(name="A <b> & Co", time_zone="Asia/Tokyo")
    assert (Factory.current().name, Factory.current().time_zone) == ("A <b> & Co", "Asia/Tokyo")
    assert "A &lt;b&gt; &amp; Co" in page.html
    assert "A <b>" not in page.html
