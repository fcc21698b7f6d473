import threading

import pytest
from django.db import connection

from qms.audit.lock import lock_chain, write
from qms.audit.models import ChainHead
from qms.dossiers.archive import Enclosures, safe_name
from qms.dossiers.markup import LINE_LENGTH, listing
from qms.dossiers.snapshot import snapshot
from qms.files.models import StoredFile


@pytest.mark.parametrize(
    ("typed", "safe"),
    [
        ("../../etc/x", "etc-x"),
        ('a\\b:c*?"<>|\n d. ', "a-b-c-d"),
        ("..", "file"),
        ("NUL.1", "_NUL.1"),
        ("炉号 ２３/7", "炉号-23-7"),
        ("炉" * 30, "炉" * 20),
    ],
)
def test_names_are_safe_on_any_system(typed, safe):
    assert safe_name(typed) == safe


def test_paths_differ_in_more_than_letter_case():
    enclosures = Enclosures()
    files = [StoredFile(pk=pk, name=name) for pk, name in enumerate(["x.PDF", "y.pdf", "z.pdf", "w.<b>"], start=1)]
    named = zip([*files, files[0]], ["H/1", "h 1", "H-1", "H/1", "H/1"], strict=True)
    paths = [enclosures.add(file, "heats", name) for file, name in named]
    assert paths == ["heats/H-1.pdf", "heats/h-1-2.pdf", "heats/H-1-3.pdf", "heats/H-1", "heats/H-1.pdf"]


def test_a_listing_wraps_a_long_cell_and_loses_nothing():
    lines = listing(("a", "b"), [("x" * 25, "word " * 40)], (11,)).split("<pre>")[1].removesuffix("</pre>").splitlines()
    assert [line[:11].strip() for line in lines] == ["x" * 10, "x" * 10, "x" * 5]
    assert " ".join(lines).count("word") == 40
    assert max(map(len, lines)) <= LINE_LENGTH


def test_a_snapshot_keeps_no_write_waiting_and_sees_none(committing_db):
    @write
    def advance():
        ChainHead.objects.update(sequence=lock_chain().sequence + 1)

    def elsewhere():
        advance()
        connection.close()

    advance()
    with snapshot():
        first = ChainHead.objects.get().sequence
        (writer := threading.Thread(target=elsewhere)).start()
        writer.join(20)
        assert not writer.is_alive()
        assert ChainHead.objects.get().sequence == first
    assert ChainHead.objects.get().sequence == first + 1
