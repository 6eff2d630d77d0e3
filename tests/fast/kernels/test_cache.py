import importlib.util
import random
import resource
import shutil
import sys

import pytest

from taa._kernels import compiler


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Gives the same kernel as a new process would, with only the files of the cache to go on."""
    monkeypatch.setenv("TAA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(compiler, "_cache_folder", compiler._cache_folder.__wrapped__)
    (tmp_path / "double.py").write_text("def double(x):\n    return x + x\n")
    spec = importlib.util.spec_from_file_location("double", tmp_path / "double.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setitem(sys.modules, "double", module)
    return lambda: compiler.kernel(module.double)


def flipped(content):
    at = len(content) // 3
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "zeros": lambda content: bytes(len(content)),
    "noise": lambda content: random.Random(0).randbytes(len(content)),
    "one bit": flipped,
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_mended(start, tmp_path, suffix, damage):
    start()(1)
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    for hits in (0, 1):
        double = start()
        assert (double(21), double.stats.cache_hits.total()) == (42, hits)


def test_sound_code_for_another_signature_is_not_run(start, tmp_path):
    double = start()
    double(1), double(1.0)
    for_integers, for_floats = sorted(tmp_path.rglob("*.nbc"))
    shutil.copy(for_integers, for_floats)
    assert start()(0.25) == 0.5


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_folder_in_place_of_a_file_is_passed_over(start, tmp_path, suffix):
    start()(1)
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.unlink()
    path.mkdir()
    assert start()(21) == 42


def test_a_file_in_place_of_a_folder_means_no_cache(start, tmp_path):
    loaded = start()
    shutil.rmtree(loaded.stats.cache_path)
    (tmp_path / loaded.stats.cache_path).touch()
    assert loaded(21) == start()(21) == 42
    assert start().stats.cache_path is None


def test_a_kernel_runs_though_the_disk_is_full(start, tmp_path):
    double, limits = start(), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        answer = double(21)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert answer == 42
    assert [path for path in (tmp_path / "cache").rglob("*") if path.is_file()] == []
