"""The index checks of compiled code, and the key under which that code is kept."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass

import numba
import numpy as np
import pytest

from optimizer import prepare
from optimizer.search import tables
from optimizer.search.kernel.annealing import toggle
from optimizer.search.native import pointers
from optimizer.search.native.arena import Arena, Image
from optimizer.search.native.cache import ROOT, cache_key
from optimizer.search.native.compiler import inlined
from optimizer.search.native.pointers import address_of, attacher, poke
from optimizer.search.tables.blocks import Blocks
from tests.optimizer.small import term


@dataclass
class Box:
    before: list[int]
    changing: list[int]
    fixed: tuple[int, ...]
    after: list[int]


attach = attacher(Box)


def read_tuple(box, index):
    return box.fixed[index]


def read_list(box, index):
    return box.changing[index]


def write(box, index):
    box.changing[index] = 9
    return box.changing[2]


def write_by_address(box, index):
    poke(address_of(box.changing, index), 9)
    return box.changing[2]


def compile_in_mode(monkeypatch, checked, access):
    """The access lies one call deep, as most do in the kernel, so its error has to pass through a caller."""
    monkeypatch.setattr(pointers, "CHECKED", checked)
    inner = inlined(access)
    return numba.njit("int64(int64, int64)", nogil=True)(lambda address, index: inner(attach(address), index))


@pytest.mark.parametrize(("access", "last"), [(read_tuple, 6), (read_list, 3), (write, 9), (write_by_address, 9)])
def test_an_index_out_of_range_raises_and_writes_nothing(monkeypatch, access, last):
    box = Box([0], [1, 2, 3], (4, 5, 6), [0])
    arena, call = Arena(Image(box)), compile_in_mode(monkeypatch, True, access)
    for index in (-1, 3, 2**40, -(2**63)):
        with pytest.raises(IndexError, match=rf"(list|tuple) of int64 is out of range in .*\.{access.__name__}$"):
            call(arena.address, index)
    assert {name: arena.view(box, name).tolist() for name in vars(box)} == {k: list(v) for k, v in vars(box).items()}
    assert call(arena.address, 2) == last


def test_the_normal_mode_has_no_check(monkeypatch):
    """The tuple is packed right behind the list, so the word past the list's end is the tuple's first."""
    arena = Arena(Image(Box([0], [1, 2, 3], (4, 5, 6), [0])))
    assert compile_in_mode(monkeypatch, False, read_list)(arena.address, 3) == 4


@pytest.mark.skipif(os.getenv("FAIRWEEK_CHECK_INDEXES") == "0", reason="needs the checked mode")
@pytest.mark.parametrize("placement", [[10**6], []], ids=["a period past the week", "too short an array"])
def test_the_kernel_that_the_tests_use_is_checked(placement):
    prepare()
    arena = Arena(Image(tables.build(Blocks(term({"a": {}})), [None])))
    with pytest.raises(IndexError):
        toggle(arena.address, np.array(placement, np.int32), True)


def test_the_checks_are_off_unless_they_are_asked_for():
    code = "from optimizer.search.native.compiler import CHECKED; print(CHECKED)"
    env = {name: value for name, value in os.environ.items() if name != "FAIRWEEK_CHECK_INDEXES"}
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, env=env, text=True).strip() == "False"


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(ROOT / "optimizer", tmp_path / "optimizer", ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


def changes_key(root, name, line="# edited"):
    before = cache_key(root, False)
    with (root / "optimizer" / name).open("a") as file:
        print(line, file=file)
    return cache_key(root, False) != before


@pytest.mark.slow
def test_the_cache_key_covers_the_mode_and_what_is_compiled_in_and_nothing_else(copy):
    assert cache_key(copy, True) != cache_key(copy, False) == cache_key(ROOT, False)
    for name in ("fronts.py", "search/kernel/state.py", "search/native/pointers.py", "search/native/field_offsets.py"):
        assert changes_key(copy, name), name
    for name in ("__init__.py", "problem.py", "search/passes.py", "search/tables/__init__.py"):
        assert not changes_key(copy, name), name


@pytest.mark.parametrize(
    "line", ["from optimizer.new import A", "from optimizer import new", "import optimizer.new", "from ...new import A"]
)
def test_the_cache_key_follows_a_new_import_of_the_kernel_to_its_end(copy, line):
    (copy / "optimizer/new.py").write_text("from optimizer.newer import A\n")
    assert not changes_key(copy, "newer.py", "A = 1")
    assert changes_key(copy, "search/kernel/state.py", line)
    assert changes_key(copy, "newer.py", "A = 2")
