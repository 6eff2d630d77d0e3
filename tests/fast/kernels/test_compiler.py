import numba
import pytest

import taa
from taa._kernels import compiler


@pytest.fixture
def family(tmp_path, monkeypatch):
    monkeypatch.setenv("TAA_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "helper.py").write_text("ANSWER = 1\n")
    return tmp_path


def test_editing_any_source_of_a_family_changes_its_cache(family):
    before = compiler._cache_folder.__wrapped__(family)
    (family / "helper.py").write_text("ANSWER = 2\n")
    assert compiler._cache_folder.__wrapped__(family) not in (before, None)


def test_kernels_run_without_a_writable_cache(family, monkeypatch):
    monkeypatch.setenv("TAA_CACHE_DIR", str(family / "helper.py" / "not a folder"))
    monkeypatch.setattr(compiler, "_cache_folder", compiler._cache_folder.__wrapped__)
    double = compiler.kernel(lambda x: 2 * x)
    assert double(21) == 42
    assert double.stats.cache_path is None


def test_a_cached_kernel_loads_without_the_compiler(family, monkeypatch):
    def double(x):
        return 2 * x

    monkeypatch.setattr(compiler, "_cache_folder", compiler._cache_folder.__wrapped__)
    assert compiler.kernel(double)(1) == 2
    loaded = compiler.kernel(double)
    monkeypatch.delattr(numba.core.base.BaseContext, "refresh")
    assert loaded(21) == 42
    assert loaded.stats.cache_hits.total() == 1


def test_other_users_of_numba_are_left_alone():
    before, names = numba.config.CACHE_DIR, {}
    compiler.kernel(lambda x: x)
    exec("def without_a_module(x): return x + 1", names)
    assert numba.njit(names["without_a_module"])(1) == 2
    assert before == numba.config.CACHE_DIR


@pytest.mark.parametrize("threads", [0, -1, 1.5, True])
def test_a_bad_setting_is_refused(threads):
    with pytest.raises(taa.InvalidArgument, match="threads must be a positive integer"):
        taa.configure(threads=threads)
