"""Compression, archives, encodings, and the limit on what a file expands to."""

import bz2
import gzip
import io
import lzma
import random
import tarfile
import zipfile

import polars as pl
import pytest

import taa
from taa._files.content import expansion, streams
from taa._files.content.streams import zstd

CSV, TEXTS = b"id,text\na,red fox\n", {"a": "red fox"}
COMPRESSORS = [gzip.compress, bz2.compress, lzma.compress, zstd.compress]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def tarred(files):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w") as archive:
        for name, data in files.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return content.getvalue()


def parquet():
    content = io.BytesIO()
    pl.read_csv(CSV).write_parquet(content)
    return content.getvalue()


@pytest.mark.parametrize("compress", COMPRESSORS)
@pytest.mark.parametrize(
    "content",
    [CSV, tarred({"a.csv": CSV}), zipped({"a": CSV}), parquet()],
    ids=["csv", "tar", "zip", "parquet"],
)
def test_any_compression_may_hold_any_format(read, compress, content):
    assert read(compress(content), "data").texts == TEXTS
    with pytest.raises(taa.InvalidArgument, match="cut short or damaged"):
        read(compress(content)[:-9], "data")


@pytest.mark.parametrize("pack", [zipped, tarred])
class TestArchives:
    @pytest.mark.parametrize(
        "content", [CSV, gzip.compress(CSV), parquet()], ids=["csv", "gzip", "parquet"]
    )
    def test_the_only_table_is_read(self, read, pack, content):
        files = {"d/a.csv": content, "d/README.md": b"hi", "__MACOSX/._a.csv": b"\0"}
        found = read(pack(files), "data")
        assert found.texts == TEXTS
        assert "skipped 1 file of other kinds: 'd/README.md'" in found.notes

    def test_text_files_are_read_as_a_folder_is(self, read, pack):
        files = {"pos/b.txt": b"good", "neg/a.txt": b"bad"}
        assert read(pack(files), "data").texts == {"neg/a.txt": "bad", "pos/b.txt": "good"}

    def test_documents_are_not_taken_for_a_licence_or_a_notice(self, read, pack):
        files = {"notice1.txt": b"one", "citations.txt": b"two", "letter.txt": b"three"}
        assert read(pack(files), "data").texts.keys() == files.keys()

    def test_several_tables_need_to_be_chosen(self, read, pack):
        content = pack({"train.csv": CSV, "test.csv": b"id,text\nb,old dog\n"})
        with pytest.raises(taa.InvalidArgument, match=r"(?s)'test.csv', 'train.csv'.*--member"):
            read(content, "data")
        assert read(content, "data", member="train.csv").texts == TEXTS
        assert read(content, "data", member="*.csv").texts == TEXTS | {"b": "old dog"}

    def test_a_fault_names_the_member(self, read, pack):
        with pytest.raises(taa.InvalidArgument, match=r"data/a\.csv, row 3 has 3 cells"):
            read(pack({"a.csv": CSV + b"b,x,y\n"}), "data")

    def test_an_archive_inside_is_not_opened(self, read, pack):
        with pytest.raises(taa.InvalidArgument, match="archive within an archive"):
            read(pack({"a.zip": pack({"a.csv": CSV})}), "data")

    def test_a_scan_reads_it_too(self, write, pack):
        plan = taa.scan_corpus(write(pack({"a.csv": CSV}), "data"), id="id", text="text")
        assert list(taa.document_term_matrix(plan).collect().columns) == ["fox", "red"]


def test_a_word_after_a_plus_sign_is_not_taken_for_utf_7(read):
    assert "UTF-7" not in read("id,text\na,see C+Programming now\n").notes


def test_a_scan_sees_the_texts_of_parquet_files_in_a_folder(write, recwarn):
    write(parquet(), "table/part-0.parquet")
    folder = write("", "table/_SUCCESS").parent
    plan = taa.scan_corpus(folder, id="id", text="text", format="parquet")
    assert list(taa.document_term_matrix(plan).collect().columns) == ["fox", "red"]
    assert not recwarn.list


def test_a_tar_archive_cut_between_two_files_is_refused(read):
    with pytest.raises(taa.InvalidArgument, match="cut short"):
        read(tarred({"a.txt": b"one", "b.txt": b"two"})[:1024], "a.tar")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"\x04\x22\x4d\x18\x64\x40", "compressed with LZ4"),
        (b"7z\xbc\xaf\x27\x1c\0\4", "a 7-Zip archive"),
        (b"ARROW1\0\0", "an Arrow or Feather file"),
        (gzip.compress(gzip.compress(CSV, mtime=0), mtime=0), "compressed twice"),
        (zipped({"[Content_Types].xml": b"", "word/document.xml": b""}), "an Office document"),
    ],
    ids=["lz4", "7z", "arrow", "twice", "docx"],
)
def test_what_cannot_be_read_is_not_blamed_on_the_encoding(read, content, kind):
    with pytest.raises(taa.InvalidArgument, match=kind):
        read(content)


@pytest.mark.usefixtures("batching")
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("東京", "iso2022_jp"),
        ("東京 ｶﾅ", "iso2022_jp_ext"),
        ("서울", "iso2022_kr"),
        ("東京", "utf-32-le"),
    ],
)
def test_an_encoding_that_shows_itself_is_used(read, text, encoding):
    assert read(f"id,text\na,{text}\n".encode(encoding)).texts == {"a": text}


@pytest.mark.parametrize(
    ("text", "encoding"), [("東京", "utf-7"), ("café", "utf-7"), ("北京", "hz")]
)
def test_an_encoding_that_passes_for_ascii_is_named(read, text, encoding):
    content = f"id,text\na,{text}\n".encode(encoding)
    assert f"--encoding {encoding}" in read(content).notes
    assert read(content, encoding=encoding).texts == {"a": text}


@pytest.mark.parametrize("text", ["\x1b[1mbold\x1b(B\x1b[m", "C++ and +44123456-7", "a+bcd-e"])
def test_plain_text_is_not_taken_for_such_an_encoding(read, text):
    found = read(f"id,text\na,{text}\n")
    assert found.texts == {"a": text}
    assert "encoding" not in found.notes


class TestExpansion:
    @pytest.fixture(autouse=True)
    def small(self, monkeypatch):
        monkeypatch.setattr(streams, "BLOCK_BYTES", 2**19)
        monkeypatch.setattr(expansion, "STRETCH_BYTES", 2**21)
        with taa.configure(max_decompressed_bytes=2**25):
            yield

    NOISE = random.Random(0).randbytes(2**16).hex().encode()
    RUN = b"red fox\n" * 2**17

    @pytest.mark.parametrize("compress", COMPRESSORS)
    @pytest.mark.parametrize("limited", [True, False])
    @pytest.mark.parametrize("start", [b"", NOISE], ids=["bare", "disguised"])
    def test_a_bomb_is_refused_by_its_ratio(self, write, compress, limited, start):
        path = write(compress(start) + compress(self.RUN) * 5000)
        with pytest.raises(taa.TooLarge, match=r"expands [\d,]+ times.*\n.*max_decompressed_bytes"):
            list(streams.byte_blocks(path, limited=limited))

    @pytest.mark.parametrize("compress", COMPRESSORS)
    @pytest.mark.parametrize(("runs", "noises"), [(28, 0), (1, 8)])
    def test_a_repetitive_file_within_the_limit_is_read(self, write, compress, runs, noises):
        path = write(compress(self.RUN) * runs + compress(self.NOISE) * noises)
        size = sum(map(len, streams.byte_blocks(path, limited=True)))
        assert size == len(self.RUN) * runs + len(self.NOISE) * noises
