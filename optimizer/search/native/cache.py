"""Chooses the folder in which compiled code is kept.

numba notices a change only in the file of the function that Python calls, not in the functions and constants that it
uses. So the folder is named after a hash of every source file that its package imports, directly or not.
"""

import ast
import hashlib
import os
import tempfile
from collections.abc import Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[3]
"""The folder that holds the package `optimizer`."""


@cache
def cache_folder(checked: bool, package: str) -> Path:
    """Return the first folder that can be written to, of those that the user may have set up."""
    name = cache_key(ROOT, checked, package)
    data = os.environ.get("FAIRWEEK_DATA")
    user = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111 (Path.home() can raise)
    for base in (os.environ.get("NUMBA_CACHE_DIR"), data and Path(data, "compiled"), Path(user, "fairweek")):
        if base and _writable(Path(base, name)):
            return Path(base, name)
    return Path(tempfile.mkdtemp(prefix="fairweek-"))


def cache_key(root: Path, checked: bool, package: str = "optimizer.search.kernel") -> str:
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources_of(root, package))).hexdigest()[:16]
    return f"{digest}-checked" if checked else digest


def sources_of(root: Path, package: str) -> list[Path]:
    """List the package's files, and all of the project's files that their imports lead to."""
    found: set[Path] = set()
    new = set(root.joinpath(*package.split(".")).glob("**/*.py"))
    while new:
        found |= new
        new = {imported for path in new for imported in _imported_files(root, path)} - found
    return sorted(found)


def _imported_files(root: Path, path: Path) -> Iterator[Path]:
    package = ".".join(path.parent.relative_to(root).parts)
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield from _files_of(root, alias.name)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                # In `from a import b`, b is either a module of its own or a name that a defines.
                yield from _files_of(root, f"{module}.{alias.name}") or _files_of(root, module)


def _files_of(root: Path, module: str) -> list[Path]:
    """Return the module's file in a list, which is empty if the optimizer has no such module."""
    parts = module.split(".")
    if parts[0] != "optimizer":
        return []
    stem = root.joinpath(*parts)
    return [path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()]


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)
