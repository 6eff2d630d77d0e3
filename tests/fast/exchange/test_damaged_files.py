import json
import random
from contextlib import suppress
from itertools import islice
from zipfile import ZIP_DEFLATED

import polars as pl
import pytest

import taa
from saved_support import assert_identical, repack, specimens, specimens_of_version_two, unpacked


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "array.taa"
    taa.save(taa.array({("r", "a"): 1, ("r", "b"): 2, ("s", "b"): 3}), path)
    return path


def test_a_file_cut_anywhere_is_refused(path):
    content = path.read_bytes()
    for length in range(0, len(content), 7):
        path.write_bytes(content[:length])
        with pytest.raises(taa.InvalidArgument, match=r"cut short|not a file that taa"):
            taa.load(path)


def test_a_changed_bit_is_refused_or_changes_nothing(path):
    content, original, refused = path.read_bytes(), taa.load(path), 0
    offsets = range(0, len(content), 5)
    for at in offsets:
        path.write_bytes(content[:at] + bytes([content[at] ^ 1 << at % 8]) + content[at + 1 :])
        try:
            found = taa.load(path)
        except taa.InvalidArgument:
            refused += 1
        else:
            assert_identical(found, original)
    assert refused > len(offsets) / 2


def test_a_newer_file_asks_for_an_upgrade(path):
    repack(path, {"format": "text-algebra array", "version": 3}, {})
    with pytest.raises(taa.InvalidArgument, match=r"version 3 of the format.*\nUpgrade"):
        taa.load(path)


def test_a_decompression_bomb_is_never_expanded(path):
    manifest, members = unpacked(path)
    members[manifest["body"]["values"]] = bytes(10_000_000)
    repack(path, manifest, members, compression=ZIP_DEFLATED)
    with pytest.raises(taa.InvalidArgument, match="is compressed"):
        taa.load(path)


@pytest.mark.parametrize(
    ("part", "content", "fault"),
    [
        ("indices", [0, 2, 1], "out of range"),
        ("indices", [1, 0, 1], "out of order"),
        ("indices", [1, 1, 1], "repeat"),
        ("indices", [0, 1], "one value to a cell"),
        ("starts", [0, 3, 2], "out of order"),
        ("starts", [1, 2, 3], "out of order"),
        ("starts", [0, 3], "one start to a row"),
        ("starts", [0, 2, 9], "out of range"),
        ("rows", [1, 0], "does not increase"),
        ("columns", [0, 2], "out of range"),
    ],
)
def test_cells_that_would_mislead_a_kernel_are_refused(path, part, content, fault):
    manifest, members = unpacked(path)
    members[manifest["body"]["cells"][part]] = bytes(content)
    repack(path, manifest, members)
    with pytest.raises(taa.InvalidArgument, match=fault):
        taa.load(path)


def test_a_value_that_the_semiring_lacks_is_refused(path):
    manifest, members = unpacked(path)
    repack(path, manifest | {"semiring": "BOOLEAN"}, members)
    with pytest.raises(taa.InvalidArgument, match="BOOLEAN holds True and False, not 2"):
        taa.load(path)


SPAN = {"kind": "range", "first": 0, "size": 5}


@pytest.mark.parametrize(
    "nodes",
    [
        [{"kind": "list", "size": 10**15, "keys": {"kind": "tuples", "parts": []}}],
        [{"kind": "list", "size": 2, "keys": {"kind": "atoms", "atoms": "a", "codes": "c.uint8"}}],
        [SPAN, SPAN | {"first": 4}, {"kind": "chain", "parts": [0, 1]}],
    ],
)
def test_a_repeated_key_is_refused(path, nodes):
    manifest, members = unpacked(path)
    repack(path, manifest | {"key_sets": nodes}, members | {"a": '["x"]', "c.uint8": bytes(2)})
    with pytest.raises(taa.InvalidArgument, match="a key repeats"):
        taa.load(path)


def test_key_sets_that_double_at_each_step_are_refused(path):
    manifest, members = unpacked(path)
    squares = [{"kind": "product", "left": at, "right": at} for at in range(31)]
    repack(path, manifest | {"key_sets": [SPAN, *squares]}, members)
    with pytest.raises(taa.TooLarge, match="at most 4,096 others"):
        taa.load(path)


def places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@pytest.mark.parametrize("name", ["counts", "stripes", "ranks", "union", "huge", "sets"])
def test_an_inconsistent_file_is_refused_or_is_a_sound_array(name, path):
    original, choose, refused = specimens()[name], random.Random(name).choice, 0
    taa.save(original, path)
    sound, parts = unpacked(path)
    for _ in range(60):
        manifest, members = json.loads(json.dumps(sound)), dict(parts)
        if choose([True, False]):
            node, key = choose(list(places(manifest)))
            node[key] = choose([None, -1, 0, 1, 2, 2**70, 0.5, "", [], {}, choose(list(parts))])
        else:
            content = members[part := choose(list(parts))]
            members[part] = choose([content[1:], content[::-1], content * 2, b"\xff" + content[1:]])
        repack(path, manifest, members)
        try:
            found = taa.load(path, semiring=original.semiring)
        except taa.AlgebraError:
            refused += 1
            continue
        with suppress(taa.TooLarge):
            assert all(found[cell] == value for cell, value in islice(found.items(), 20))
            assert found == found.T.T
    assert refused > 25


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
@pytest.mark.parametrize("name", ["nmf", "lda"])
def test_an_inconsistent_model_is_refused_or_gives_shares(name, path):
    choose, refused = random.Random(name).choice, 0
    taa.save(specimens_of_version_two()[name], path)
    sound, parts = unpacked(path)
    for _ in range(80):
        manifest = json.loads(json.dumps(sound))
        node, key = choose(list(places(manifest["model"])))
        node[key] = choose([None, -1, 0, 1, 2, 0.5, "", "(", "lda", [], {}, choose(list(parts))])
        repack(path, manifest, parts)
        try:
            shares = taa.load(path).transform([["oil", "corn"]])
        except taa.AlgebraError:
            refused += 1
        else:
            assert shares.to_numpy().sum() in (0, pytest.approx(1))
    assert 40 < refused < 80


def test_nulls_of_an_enormous_type_are_refused(path):
    nulls = pl.DataFrame({"key": ["r"], "vector": pl.Series([None], dtype=pl.Array(pl.Int8, 2))})
    taa.save(taa.with_metadata(taa.ones(["r"], [0]), rows=nulls), path)
    manifest, members = unpacked(path)
    manifest["rows"]["metadata"]["columns"][1]["width"] = 10**12
    repack(path, manifest, members)
    with pytest.raises(taa.TooLarge):
        taa.load(path)
