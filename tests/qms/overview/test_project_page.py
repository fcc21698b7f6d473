import html
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from qms.approvals.models import ApprovalRequest
from qms.laboratory.services import void_test
from qms.specifications.models import QualityProgramme, TypeTestReport
from tests.qms.api.client import Api
from tests.qms.lots.sites import close_on_site, shipped
from tests.qms.scene import ISO
from tests.qms.screens import queries_of, url, visit


def needs(scene):
    """Where the buttons of the project's needs lead."""
    return [
        step.action and step.action.url for step in visit(scene, "quality", scene.project).response.context["steps"]
    ]


def test_the_page_leads_from_an_empty_project_to_one_that_needs_nothing(scene):
    code = scene.add_project(ISO, members=()).code
    assert needs(scene) == [
        url(n, code) for n in ("member-add", "specification-new", "programme-new", "sampling-submit")
    ]

    visit(scene, "quality", url("member-add", code)).send(user=scene.engineer.user_id)
    visit(scene, "quality", url("sampling-submit", code)).send()
    scene.attach_programme()
    scene.approve_waiting()
    pk = scene.specify().pk
    assert needs(scene) == [url("specification-submit", pk), url("type-test-new", pk), url("order-new", code)]

    request = scene.submit_specification()
    scene.issue()
    assert needs(scene) == [request.get_absolute_url(), url("type-test-new", pk)]
    scene.attach_type_test()
    scene.approve_waiting()
    assert needs(scene) == []


def test_the_page_shows_progress_lots_and_open_nonconformances_within_a_query_budget(scene):
    def make_a_failing_lot():
        units = scene.make(2)
        scene.close_lot()
        scene.test(units[0], ratio=1.4)

    project = scene.ready_project()
    make_a_failing_lot()
    few = queries_of(scene, "engineer", project)
    scene.ready_specification()
    make_a_failing_lot()
    assert queries_of(scene, "engineer", project) == few

    scene.make(1)
    page = visit(scene, "engineer", project)
    progress = f"{scene.specification} 3 3 1 1 0 0 0 0 0"
    for words in (progress, "Open nonconformances (2)", "2 in the lot, 2 drawn, 1 tested, in round 1 Being tested"):
        assert words in page.text
    assert url("close-lot", project.code) not in page.links
    assert needs(scene) == [url("close-lot", project.code)]


def test_an_engineer_can_repeat_the_draw_and_read_each_result(scene, small_minimums, tmp_path):
    first, second, *_others = shipped(scene)
    scene.issue(2)
    lot = close_on_site(scene)
    void_test(actor=scene.quality, test=scene.test(first, ratio=0.95, actor=scene.laboratory), reason="Generated")
    scene.test(first, actor=scene.laboratory, residual_offset_mm=None)
    scene.test(second, ratio=1.4, actor=scene.laboratory)
    page, api, pk = visit(scene, "engineer", scene.project), Api(scene.token("engineer")), scene.specification.pk

    counts = {"ordered": 7, "made": 5, "tested": 2, "held": 0, "released": 0, "shipped": 5, "scrapped": 0}
    counts |= {"tested_on_site": 1, "suspended": 5}
    assert " ".join(map(str, [scene.specification, *counts.values()])) in page.text
    assert api.get(f"projects/{scene.project}/progress/")["designs"][0].items() >= counts.items()

    scripts = re.findall(r"<pre[^>]*>(.*?)</pre>", page.html, re.DOTALL)
    for each, script in zip([lot, scene.factory_lot], map(html.unescape, scripts), strict=True):
        serials = visit(scene, "engineer", url("lot-serials", each.pk)).response.content
        assert serials == b"A\nB\nC\nD\nE\n"
        (tmp_path / "serials.txt").write_bytes(serials)
        printed = subprocess.check_output([sys.executable, "-I", "-c", script], cwd=tmp_path, text=True)
        draw = api.get(f"lots/{each.pk}/draw/")
        assert (printed.split(), script) == (draw["serials"], draw["script"])

    # Q_d is 62.83 kN by design, and class S-A allows ±15 % (Table 3).
    results = api.get(f"specifications/{pk}/results/?property=qd_kn")["results"]
    assert [(each["is_site"], each["verdict"]) for each in results] == [
        *[(False, "pass")] * 2,
        (True, "incomplete"),
        (True, "fail"),
    ]
    assert [results[3][name] for name in ("value", "low", "high")] == pytest.approx([87.96, 53.41, 72.26], abs=0.01)
    table, plot = url("results", pk, "qd_kn"), url("results-plot", pk, "qd_kn")
    assert table in page.links
    assert f'src="{plot}"' in page.html
    assert "87.96 53.41 … 72.26 Fail Fail" in visit(scene, "engineer", table).text
    svg = ElementTree.fromstring(visit(scene, "engineer", plot).response.content)
    marks = {
        name: len(svg.findall(f".//*[@id='{name}']//{{*}}use")) for name in ("factory", "site", "fail", "incomplete")
    }
    assert marks == {"factory": 2, "site": 2, "fail": 1, "incomplete": 1}

    assert visit(scene, "engineer", url("results", pk, "colour")).status == 404
    assert visit(scene, "engineer", url("results-plot", pk, "ramp_kn_per_mm")).status == 200
    scene.add_user("stranger", "engineer")
    assert {visit(scene, "stranger", each).status for each in (table, plot, url("lot-serials", lot.pk))} == {404}


def test_a_laboratory_sees_the_terms_alone(scene):
    project = scene.ready_project()
    scene.issue()
    page = visit(scene, "laboratory", project)
    assert "Isolation frequency (Hz) 0.33" in page.text
    assert not any(str(record) in page.text for record in (scene.order, scene.specification, "Generated programme"))


@pytest.mark.parametrize("account", ["engineer", "laboratory"])
def test_outsiders_see_nothing_of_another_project(scene, account):
    scene.add_project(code="OWN")
    other = scene.add_user("other", "engineer")
    project = scene.ready_project(code="SECRET", members=("other",), engineer=other)
    scene.issue()
    request = ApprovalRequest.objects.filter(kind="specification").get()
    addresses = [project.get_absolute_url(), scene.order.get_absolute_url()]
    addresses += [url(f"specification{end}", scene.specification.pk) for end in ("", "-file", "-change")]
    addresses += [url(f"type-test{end}", TypeTestReport.objects.get().pk) for end in ("", "-file")]
    addresses += [url("programme-file", QualityProgramme.objects.get().pk)]
    addresses += [url(name, request.pk) for name in ("approval", "approval-decide")]
    for address in addresses:
        assert visit(scene, "other", address).status == 200
        page = visit(scene, account, address)
        assert page.status == 404
        assert page.send(outcome="withdrawn", comment="No", shown_hash=request.content_hash).status in (404, 405)

    for name in ("projects", "orders", "approvals"):
        assert "SECRET" in visit(scene, "other", url(name)).html
        assert "SECRET" not in visit(scene, account, url(name)).html
    known, unknown = (visit(scene, account, url("orders", project=code)).text for code in ("SECRET", "NOWHERE"))
    assert known == unknown
