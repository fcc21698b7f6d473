"""Making a dossier in a scene, and reading it back."""

import io
import re
import zipfile
from contextlib import ExitStack, contextmanager
from functools import cache, cached_property
from html import unescape
from unittest.mock import patch

import pypdfium2

from labeling.pdf import render_pdf
from qms.dossiers.building import read_records
from qms.dossiers.models import Dossier
from tests.labeling.reading import page_texts

RENDERERS = (
    "qms.releases.tasks.render_certificate",
    "qms.specifications.tasks.render_verification",
    "qms.approvals.tasks.render_record",
)


@cache
def stand_in():
    return render_pdf("<p>A document generated for tests</p>")


@contextmanager
def quick_documents():
    """Other apps' documents are slow, and are tested there. Each stand-in has bytes of its own."""
    with ExitStack() as patches:
        for name in RENDERERS:
            patches.enter_context(patch(name, lambda row, *_: stand_in() + f"\n% {row!r} {row.pk}\n".encode()))
        patches.enter_context(patch("labeling.labels.render_labels", lambda labels: [stand_in()] * len(labels)))
        yield


def finish_documents(scene):
    with quick_documents():
        scene.work(documents=True, reports=True, records=True)


def squeezed(text):
    return " ".join(text.split())


class Handover:
    def __init__(self, issue):
        self.issue, self.dossier = issue, issue.dossier
        with issue.pdf.open() as pdf, issue.archive.open() as archive:
            self.pdf, self.zip = pdf.read(), zipfile.ZipFile(io.BytesIO(archive.read()))
        self.paths = [name.partition("/")[2] for name in self.zip.namelist()]
        self.pages = list(map(squeezed, page_texts(self.pdf)))
        self.text = " ".join(self.pages)

    @cached_property
    def bookmarks(self):
        """The page of each, from 1, by title."""
        document = pypdfium2.PdfDocument(self.pdf)
        return {each.get_title(): each.get_dest().get_index() + 1 for each in document.get_toc()}

    def section(self, title, following):
        return " ".join(self.pages[self.bookmarks[title] - 1 : self.bookmarks[following] - 1])


class Drafted:
    """A dossier's words and files with nothing laid out, which is much quicker."""

    def __init__(self, scene, project=None, shipment=None):
        finish_documents(scene)
        dossier = Dossier(pk=1, project=project or scene.project, shipment=shipment)
        self.draft, self.imprint, first_page = read_records(dossier)
        self.cover, self.files = plain(first_page), self.draft.enclosures.files
        self.text = " ".join([self.cover, *(plain(part) for part in self.draft.parts if isinstance(part, str))])


def plain(html):
    return squeezed(unescape(re.sub("<[^>]+>", " ", html)))
