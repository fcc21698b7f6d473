import errno
import os

import pytest
from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import TemporaryUploadedFile

from qms.core.errors import Invalid
from qms.files import services
from qms.files.models import StoredFile
from qms.files.responses import download
from qms.files.services import StoreUnavailable, checked_chunks, damaged_files, store, store_bytes, store_document
from qms.materials.models import Heat

ABC_SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180-2, B.1


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def upload(scene, name="abc.pdf"):
    return scene.add_heat(5, certificate=ContentFile(b"abc", name=name)).tests.get().certificate


def test_a_file_is_kept_under_its_sha256(scene, file_store):
    stored = upload(scene)
    assert (stored.sha256, stored.name, stored.size_bytes) == (ABC_SHA256, "abc.pdf", 3)
    assert stored.recorded_by.username == "operator"
    assert contents(file_store) == {f"ba/{ABC_SHA256}": b"abc"}


def test_equal_contents_share_a_place_and_keep_their_names(scene, file_store):
    assert [upload(scene, name).name for name in ("a.pdf", "b.pdf")] == ["a.pdf", "b.pdf"]
    assert len(contents(file_store)) == 1


def test_an_upload_that_has_been_read_is_still_stored_whole(file_store):
    with TemporaryUploadedFile("abc.csv", "text/csv", 3, None) as file:
        file.write(b"abc")
        assert store(file).sha256 == ABC_SHA256
    assert contents(file_store) == {f"ba/{ABC_SHA256}": b"abc"}


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("../../secret-key", "secret-key"),
        ("C:\\rig\\试验 1.csv", "试验 1.csv"),
        ("a\r\nb\x00\udcff.csv", "ab.csv"),
        ("x" * 300 + ".csv", "x" * 196 + ".csv"),
        ("folder/", ABC_SHA256),
    ],
)
def test_a_name_is_only_a_label(file_store, given, kept):
    assert store_bytes(b"abc", given).name == kept
    assert list(contents(file_store)) == [f"ba/{ABC_SHA256}"]


def test_an_empty_file_is_refused_by_its_field(scene):
    with pytest.raises(Invalid) as refusal:
        scene.add_heat(5, certificate=ContentFile(b"", name="empty.pdf"))
    assert refusal.value.errors == [("certificate", "The file is empty.")]


def test_the_size_limit_is_inclusive(file_store, monkeypatch):
    monkeypatch.setattr(services, "MAX_FILE_BYTES", 3)
    with pytest.raises(Invalid, match="larger than 200 MB"):
        store_bytes(b"abcd", "large.csv")
    assert contents(file_store) == {}
    assert store_bytes(b"abc", "fits.csv").size_bytes == 3


def test_a_full_disk_saves_nothing(scene, file_store, monkeypatch):
    def disk_full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(StoreUnavailable, match="nothing was saved: No space left on device"):
        upload(scene)
    assert (contents(file_store), Heat.objects.count(), StoredFile.objects.count()) == ({}, 0, 0)


def test_uploading_a_damaged_file_again_mends_it(scene, file_store):
    upload(scene)
    (file_store / "ba" / ABC_SHA256).write_bytes(b"abd")
    assert list(damaged_files()) == [f"The stored file {ABC_SHA256} has been changed."]
    with upload(scene).open() as file:
        assert file.read() == b"abc"
    assert list(damaged_files()) == []


def test_a_browser_saves_an_upload_and_never_runs_it(scene):
    response = download(upload(scene, 'a".html'))
    with response.file_to_stream:
        assert b"".join(response) == b"abc"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == r'attachment; filename="a\".html"'


def test_a_document_over_the_upload_limit_is_stored_and_sent_in_pieces(monkeypatch, tmp_path):
    monkeypatch.setattr("qms.files.services.MAX_FILE_BYTES", 1_000)
    (path := tmp_path / "large.zip").write_bytes(content := bytes(range(256)) * 1_000)
    with path.open("rb") as file:
        stored = store_document(File(file))
    pieces = list(download(stored).streaming_content)
    assert b"".join(pieces) == content == b"".join(checked_chunks(stored, stored.name))
    assert max(map(len, pieces)) < len(content) / 10
