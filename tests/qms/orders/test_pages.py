import pytest

from qms.orders.models import Isolator, Order, OrderLine
from tests.qms.screens import MARKUP, queries_of, url, visit


@pytest.fixture
def form(scene):
    project = scene.add_project()
    scene.specify()
    return visit(scene, "quality", url("order-project")).send(project=project.pk)


@pytest.fixture
def line(scene, form):
    form.send({f"quantities.{scene.specification.pk}": "5"}, number="O-1")
    return OrderLine.objects.get()


def serials():
    return list(Isolator.objects.order_by("pk").values_list("serial", flat=True))


def test_an_order_is_created_and_changed(scene, form):
    quantity = f"quantities.{scene.specification.pk}"
    assert "at least one line" in form.send(number=MARKUP).text
    refused = form.send({quantity: "-1"}, number=MARKUP)
    assert (list(refused.errors), refused.values["number"]) == ([quantity], MARKUP)
    page = form.send({quantity: "５"}, number=MARKUP, due_on="2031-02-03")
    assert "No serial 5" in page.text
    assert page.shows_as_text(MARKUP)

    visit(scene, "quality", url("order-change", Order.objects.get().pk)).send(number="O-2")
    assert f"O-2 {scene.project} 2031-02-03 5 0 0" in visit(scene, "engineer", url("orders")).text


def test_serials_are_issued_as_a_range_that_the_next_form_goes_on_from(scene, line):
    form = visit(scene, "quality", url("serials-issue", line.pk))
    assert "2 serials, A-009 to A-010, have been issued" in form.send(prefix="A-", start="009", count="2").text
    assert "Planned 5" in visit(scene, "quality", form.address).send().text
    assert serials() == ["A-009", "A-010", "A-011", "A-012", "A-013"]


def test_serials_are_issued_as_a_list_or_not_at_all(scene, line):
    form = visit(scene, "quality", url("serials-issue", line.pk))
    form.send(way="list", serials="B1\r\nB2")
    refused = form.send(way="list", serials="B3, b1")
    assert (list(refused.errors), refused.values["serials"]) == (["serials"], "B3, b1")
    assert list(form.send(prefix="C", count="4").errors) == ["__all__"]
    assert list(form.send(prefix="C", start="x").errors) == ["start"]
    assert serials() == ["B1", "B2"]


def test_a_quantity_cannot_fall_below_the_serials(scene, line):
    visit(scene, "quality", url("serials-issue", line.pk)).send(count="3")
    form = visit(scene, "quality", url("line-change", line.pk))
    assert list(form.send(quantity="2").errors) == ["quantity"]
    assert "No serial" not in form.send(quantity="3").text


def test_a_line_takes_only_the_projects_own_specifications(scene, line):
    scene.add_project()
    form = visit(scene, "quality", url("line-new", line.order_id))
    assert list(form.send(specification=scene.specify().pk, quantity="1").errors) == ["specification"]


def test_the_list_and_the_order_have_a_query_budget(scene, line):
    def counts():
        return [queries_of(scene, "quality", address) for address in (url("orders"), line.order)]

    visit(scene, "quality", url("serials-issue", line.pk)).send()
    few = counts()
    visit(scene, "quality", url("line-new", line.order_id)).send(specification=scene.specify().pk, quantity="2")
    scene.issue(3)
    assert counts() == few
