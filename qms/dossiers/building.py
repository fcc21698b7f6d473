"""Making a dossier's two files: read everything at one moment, and then work without the database."""

import os
from contextlib import closing
from tempfile import TemporaryFile
from typing import IO

from django.core.files import File
from django.utils import timezone

from qms.dossiers.archive import Archive, safe_name
from qms.dossiers.changes import fingerprints_of
from qms.dossiers.draft import Draft, in_groups
from qms.dossiers.front import Imprint, cover
from qms.dossiers.models import Dossier, Issue
from qms.dossiers.scope import Scope
from qms.dossiers.sections import SECTIONS
from qms.dossiers.snapshot import snapshot
from qms.dossiers.typesetting import CLOSING_STEPS, Typesetter
from qms.files.services import checked_chunks, store_document
from qms.jobs.runner import report_progress

FILES_IN_A_STEP = 50


class Steps:
    def __init__(self, total: int) -> None:
        self.done, self.total = 0, total
        report_progress(0, total)

    def advance(self) -> None:
        self.done += 1
        report_progress(self.done, self.total)


def read_records(dossier: Dossier) -> tuple[Draft, Imprint, str]:
    """With the cover's HTML."""
    draft = Draft(Scope(dossier))
    imprint = Imprint.of(draft)
    for title, section in SECTIONS:
        draft.add_section(str(title), section(draft))
    return draft, imprint, cover(draft, imprint)


def build_dossier(dossier_id: int) -> Issue:
    """The files are in the store. A write then adds their rows and the issue's."""
    with snapshot():
        dossier = Dossier.objects.select_related("project", "shipment", "recorded_by").get(pk=dossier_id)
        draft, imprint, first_page = read_records(dossier)
        fingerprints = fingerprints_of(draft.scope)

    name = "-".join(map(safe_name, filter(None, ["dossier", dossier.project, dossier.shipment, dossier])))
    groups = list(in_groups(sorted(draft.enclosures.files.items()), FILES_IN_A_STEP))
    steps = Steps(len(groups) + len(draft.parts) + CLOSING_STEPS + 1)
    with TemporaryFile() as pdf, TemporaryFile() as zipped:
        with closing(Archive(zipped, name, timezone.localtime(imprint.read_at))) as archive:
            for files in groups:  # first, so that a damaged one is found before the slow work
                for path, stored in files:
                    archive.add(path, checked_chunks(stored, path), stored.size_bytes)
                steps.advance()
            page_count = Typesetter(draft, imprint, first_page, steps.advance).write(pdf)
            document = _whole(pdf, f"{name}.pdf")
            archive.add(f"{name}.pdf", document.chunks(), document.size)
            archive.add_checksums()
        issue = Issue(
            dossier=dossier,
            pdf=store_document(document),
            archive=store_document(_whole(zipped, f"{name}.zip")),
            page_count=page_count,
            file_count=len(archive.sums),
            isolator_count=len(draft.standings),
            reservations=imprint.reservations,
            read_at=imprint.read_at,
            chain_sequence=imprint.head.sequence,
            chain_head=imprint.head.hash,
            fingerprints=fingerprints,
        )
    steps.advance()
    return issue


def _whole(written: IO[bytes], name: str) -> File:
    file = File(written, name)
    file.size = written.seek(0, os.SEEK_END)
    return file
