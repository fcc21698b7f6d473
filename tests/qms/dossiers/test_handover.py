"""A whole dossier, made by its job and read back."""

import hashlib
import io
import re
import subprocess

import pytest
from pypdf import PdfReader

from qms.audit.models import ChainHead
from qms.dossiers.models import Issue
from qms.dossiers.services import request_dossier
from qms.files.models import storage_path
from qms.jobs.models import Job
from qms.jobs.runner import MAX_ATTEMPTS, run_job
from qms.laboratory.services import void_test
from qms.nonconformances.services.opening import open_by_hand
from qms.projects.models import Membership
from tests.qms.api.client import Api, content_of
from tests.qms.dossiers.handover import Handover, finish_documents
from tests.qms.scene import refused
from tests.qms.screens import MARKUP, url, visit


def test_one_click_gives_a_numbered_pdf_and_a_zip_that_checks_out(scene, small_minimums, monkeypatch, tmp_path):
    scene.ready_project(name=f"协和医院 {MARKUP}")
    first, second = scene.make(2)
    scene.close_lot()
    void_test(actor=scene.quality, test=scene.test(first, ratio=1.4), reason="The cell slipped \U000f0041")
    rig_file = scene.generated_file(first)
    scene.test(first, file=rig_file)
    scene.test(first, "compression")
    scene.pass_tests(second)
    scene.release(first)
    finish_documents(scene)
    monkeypatch.setattr("qms.dossiers.draft.PART_CHARACTERS", 12_000)  # so that the two isolators are set apart
    monkeypatch.setattr("qms.files.services.MAX_FILE_BYTES", 1_000)

    page = visit(scene, "engineer", url("project-dossier", scene.project.code)).send()
    head = ChainHead.objects.get()
    assert "Make a dossier: Queued" in page.text
    scene.work()
    made, job = Handover(Issue.objects.get()), Job.objects.latest("pk")
    assert job.steps_done == job.steps_total > 10

    cover, total = made.pages[0], len(made.pages)
    for words in ("协和医院", MARKUP, "no blocker: 1 of 2", f"Made, but not released (1): {second}", head.hash):
        assert words in cover
    assert all(f"Page {number} of {total}" in text for number, text in enumerate(made.pages, start=1))
    assert (made.issue.chain_sequence, made.issue.page_count) == (head.sequence, total)
    for title in ("Calculations", "Type tests", "Sampling", "Superseded and voided records", "Index of isolators"):
        number = made.bookmarks[title]
        assert f"{title} {number} " in made.pages[1]
        assert made.pages[number - 1].count(title) >= 2  # as its heading, and in the running head
    assert "generated for tests" in made.pages[made.bookmarks["Approvals"] - 2]  # the calculation report, bound in
    for unit in (first, second):
        assert unit.serial in made.pages[made.bookmarks[unit.serial] - 1]
        assert re.search(rf"{unit.serial} [^/]*? 1 – {made.bookmarks[unit.serial]}\b", made.pages[-1])
    assert "The cell slipped [U+F0041]" in made.section("Superseded and voided records", "Index of isolators")
    document = PdfReader(io.BytesIO(made.pdf), strict=True)
    first_link = document.pages[1].annotations[0].get_object()
    assert first_link["/Dest"][0] == document.pages[made.bookmarks["Calculations"] - 1].indirect_reference

    made.zip.extractall(tmp_path)
    (folder,) = tmp_path.iterdir()
    checked = subprocess.run(["sha256sum", "--strict", "-c", "SHA256SUMS"], cwd=folder, capture_output=True, check=True)
    assert checked.stdout.count(b": OK") == len(made.paths) - 1 == made.issue.file_count - 1
    assert (folder / made.issue.pdf.name).read_bytes() == made.pdf
    assert next(folder.glob(f"isolators/{first}/shear-test-*.csv")).read_bytes() == rig_file.open().read()
    assert all(path in made.text for path in made.paths[:-2])
    assert {path.partition("/")[0] for path in made.paths[:-2]} == {
        *("approvals", "calculations", "calibrations", "isolators", "type-tests")
    }

    api = Api(scene.token("engineer"))
    (listed,) = api.list("dossiers/")
    archive = content_of(api.send("GET", listed["archive_url"]))
    assert hashlib.sha256(archive).hexdigest() == listed["issue"]["archive"]["sha256"]
    assert visit(scene, "engineer", url("dossier-pdf", made.dossier.pk)).file == made.pdf
    assert api.get(listed["changes_url"]) == {"is_outdated": False, "subjects": []}
    assert "Up to date" in visit(scene, "engineer", made.dossier).text

    open_by_hand(actor=scene.quality, subject=first, aspect="appearance", description="A cut")
    assert api.get(listed["changes_url"]) == {"is_outdated": True, "subjects": ["isolators", "nonconformances"]}
    assert "This dossier is outdated" in visit(scene, "engineer", made.dossier).text

    Membership.objects.filter(user=scene.users["engineer"]).delete()
    addresses = [url(name, made.dossier.pk) for name in ("dossier", "dossier-pdf", "dossier-zip")]
    for account in ("engineer", "laboratory"):
        assert {visit(scene, account, each).status for each in (*addresses, url("job", job.pk))} == {404}
    assert {api.send("GET", listed[name]).status_code for name in listed if name.endswith("url")} == {404}
    assert api.list("dossiers/") == []


@pytest.mark.parametrize(("harm", "cause"), [("removed", "is missing from"), ("changed", "has been changed in")])
def test_a_damaged_file_fails_the_job_by_name(file_store, scene, harm, cause):
    scene.add_project()
    stored = file_store / storage_path((programme := scene.attach_programme()).file.sha256)
    stored.unlink() if harm == "removed" else stored.write_bytes(b"Something else")
    request_dossier(actor=scene.quality, project=scene.project)
    Job.objects.update(attempts=MAX_ATTEMPTS - 1)
    run_job((job := Job.objects.latest("pk")).pk)
    job.refresh_from_db()
    assert job.status == "failed"
    assert f"approvals/quality-programme-{programme.pk}.pdf {cause} the file store" in job.error
    assert not Issue.objects.exists()


def test_it_waits_for_a_document_that_is_being_made_and_fails_for_one_that_is_not(scene):
    scene.add_project()
    scene.specify()
    dossier = request_dossier(actor=scene.engineer, project=scene.project)
    assert request_dossier(actor=scene.quality, project=scene.project) == dossier
    job = Job.objects.about(dossier).get()
    run_job(job.pk)
    assert Job.objects.filter(pk=job.pk, status="queued", attempts=0, error="", due_at__gt=job.due_at).exists()

    Job.objects.exclude(pk=job.pk).update(status="failed")
    Job.objects.update(due_at=job.due_at)
    run_job(job.pk)
    assert "has not been made yet: Calculation report" in Job.objects.get(pk=job.pk).error
    assert Api(scene.token()).refusal("GET", f"dossiers/{dossier.pk}/pdf/") == (409, "documents_not_ready", None)

    with refused("forbidden"):
        request_dossier(actor=scene.operator, project=scene.project)
    with refused("not_found"):
        request_dossier(actor=scene.engineer, project=scene.add_project(members=()))
