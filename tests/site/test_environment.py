"""What the project asks for, and the Python that its scripts choose."""

import ast
import os
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from django.conf import settings
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

CHECKOUT = settings.PACKAGE_DIR.parent
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]
NEEDED = {canonicalize_name(found.name): found.specifier for found in map(Requirement, PROJECT["dependencies"])}
PACKAGES = ["optimizer", "planning", "preferences", "timetable_site"]
# It stands in for a Python of any version. It really evaluates `-c`, and its environments are copies of itself.
PYTHON = """#!{executable} -S
import os, shutil, sys
sys.version_info, sys.version, sys.modules["pip"] = (3, {minor}, 0), "3.{minor}", os
if sys.argv[1] == "-c":
    exec(sys.argv[2])
elif sys.argv[2] == "venv":
    shutil.rmtree(".venv", ignore_errors=True)
    os.makedirs(".venv/bin")
    shutil.copy(__file__, ".venv/bin/python")
elif sys.argv[2] == "timetable_site":
    print("Started on", sys.version)
"""


def test_every_import_is_declared():
    imported = set()
    for path in (path for package in PACKAGES for path in (CHECKOUT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    providers = packages_distributions()
    foreign = imported - sys.stdlib_module_names - set(PACKAGES)
    assert [name for name in foreign if not NEEDED.keys() & map(canonicalize_name, providers[name])] == []


def test_every_dependency_has_a_lower_bound_and_a_pinned_version_within_its_bounds():
    lines = (CHECKOUT / "requirements.txt").read_text().splitlines()
    pinned = dict(line.split()[0].split("==") for line in lines if "==" in line and not line.startswith("#"))
    for name, versions in NEEDED.items():
        assert ">=" in str(versions), name
        assert pinned[name] in versions, name


@pytest.fixture
def start(tmp_path):
    """`start(15, 12)` runs scripts/start where `python3` is 3.15, and 3.12 is installed too."""
    shutil.copytree(CHECKOUT / "scripts", tmp_path / "scripts")
    (tmp_path / "requirements.txt").touch()
    (tmp_path / "bin").mkdir()
    for tool in ("cat", "cksum", "dirname"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))

    def start(*minors, leftover=None, **variables):
        pythons = {"bin/python3": minors[0]} | {f"bin/python3.{minor}": minor for minor in minors}
        if leftover:
            pythons[".venv/bin/python"] = leftover
        for name, minor in pythons.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(PYTHON.format(executable=os.path.realpath(sys.executable), minor=minor))
            (tmp_path / name).chmod(0o755)
        env = {"PATH": str(tmp_path / "bin"), **variables}
        done = subprocess.run([tmp_path / "scripts/start"], env=env, capture_output=True, text=True)
        return done.stdout + done.stderr

    return start


@pytest.mark.parametrize("minor", [10, 11, 14, 15])
def test_the_script_accepts_the_same_pythons_as_the_package(start, minor):
    supported = f"3.{minor}" in SpecifierSet(PROJECT["requires-python"])
    assert supported == (minor in (11, 14))
    assert (f"Started on 3.{minor}" if supported else "needs Python 3.11 to 3.14") in start(minor)


def test_a_leftover_environment_of_an_unsupported_python_is_replaced(start):
    assert "Started on 3.12" in start(15, 12, leftover=15)


def test_a_named_python_replaces_the_environment_of_another_once(start):
    assert "Started on 3.13" in start(11, 13, leftover=11, PYTHON="python3.13")
    assert start(11, 13, PYTHON="python3.13") == start(11, 13) == "Started on 3.13\n"


def test_a_named_python_that_does_not_fit_is_refused_and_the_environment_stays(start):
    assert "PYTHON names python3.15" in start(11, 15, leftover=11, PYTHON="python3.15")
    assert "Creating" not in start(11, 15)
