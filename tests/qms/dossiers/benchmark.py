"""Time and weigh a generated project's dossier: `python -m tests.qms.dossiers.benchmark UNITS`.

The project is made through the real services, which takes far longer than its dossier. A fresh process then runs the
dossier's job, so that its peak of memory is the job's own. Every certificate is a copy of the first, with a new end.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import django


def fill(count):
    from django.core.management import call_command

    from qms.dossiers.services import request_dossier
    from qms.jobs.models import Job
    from qms.releases.certificates import render_certificate
    from tests.qms.scene import Scene

    call_command("migrate", verbosity=0)
    scene, first = Scene(), []
    scene.ready_project(name="Generated hospital 医院")
    units = scene.make(count)
    scene.close_lot()
    for unit in scene.to_test():
        for kind in ("compression", "shear"):
            scene.test(unit, kind, file=scene.generated_file(unit, kind))
    scene.release(*units)

    def certificate(release, head):
        first[:] = first or [render_certificate(release, head)]
        return first[0] + f"\n% {release.pk}\n".encode()

    Job.objects.filter(kind="run.label").delete()
    with patch("qms.releases.tasks.render_certificate", certificate):
        scene.work(documents=True, reports=True, records=True)
    request_dossier(actor=scene.quality, project=scene.project)


def measure():
    from qms.dossiers.models import Issue
    from qms.jobs.models import Job
    from qms.jobs.runner import run_job

    job, start = Job.objects.latest("pk"), time.process_time()
    run_job(job.pk)
    seconds, peak_mb = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    job.refresh_from_db()
    assert job.status == "done", job.error
    issue = Issue.objects.get()
    print(f"{issue.isolator_count} units: {seconds:.1f} s of CPU, peak {peak_mb:.0f} MB, {job.steps_total} steps")
    print(f"PDF: {issue.page_count} pages, {issue.pdf.size_bytes / 2**20:.1f} MB")
    print(f"ZIP: {issue.file_count} files, {issue.archive.size_bytes / 2**20:.1f} MB")


def main(count, step=""):
    if step:
        django.setup()
        return fill(int(count)) if step == "fill" else measure()
    with tempfile.TemporaryDirectory() as folder:
        own = {"QMS_DATA_DIR": folder, "QMS_FILES_DIR": str(Path(folder, "files")), "DATABASE_URL": "", "REDIS_URL": ""}
        for step in ("fill", "measure"):
            command = [sys.executable, "-m", __spec__.name, count, step]
            subprocess.run(command, env=os.environ | own | {"DJANGO_SETTINGS_MODULE": "qms.settings"}, check=True)
    return None


if __name__ == "__main__":
    main(*sys.argv[1:])
