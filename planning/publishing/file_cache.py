"""Bytes that are built once and kept in the data folder, for all processes of the web server.

The files are spread over a few folders, each of limited size. Django's own file cache limits only the number of files,
and lets everybody who misses at the same moment build.
"""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.core.files import locks
from django.db import transaction

logger = logging.getLogger(__name__)

FOLDERS = 8
FOLDER_BYTES, FOLDER_FILES = 32_000_000, 1_000


def root() -> Path:
    return Path(settings.DATA_DIR) / "published"


def fetch(
    key: str,
    build: Callable[[], bytes],
    is_current: Callable[[], bool],
    *,
    costly: bool = False,
    keep: Callable[[bytes], bool] = bool,
) -> bytes:
    """Return the bytes under `key`, a hexadecimal digest. Of all who miss them together, one builds and the rest wait.

    What was built is kept only if `is_current` still holds once it is written. It therefore cannot outlive a `clear`
    that came while it was built. Costly files have a folder of their own, where cheap ones cannot displace them.
    """
    path = root() / ("costly" if costly else str(int(key, 16) % FOLDERS)) / key
    if (content := _read(path)) is not None:
        return content
    with _locked(path):
        if (content := _read(path)) is not None:
            return content
        content = build()
        if not keep(content):
            return content
        try:
            _write(path, content)
            if not is_current():
                path.unlink(missing_ok=True)
        except OSError as error:
            logger.warning("A published file could not be kept, and will be built again: %s", error)
    with suppress(OSError):
        _trim(path.parent)
    return content


def clear() -> None:
    for path in root().glob("*/*"):
        path.unlink(missing_ok=True)


def clear_on_commit(**_: object) -> None:
    transaction.on_commit(clear, robust=True)


def _read(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    with suppress(OSError):
        os.utime(path)  # marks it as used
    return content


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Hold a lock that the system releases if the process dies. If the disk allows none, go on without it."""
    lock_path = path.with_suffix(".lock")
    with ExitStack() as stack:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            locks.lock(stack.enter_context(lock_path.open("ab")), locks.LOCK_EX)
        try:
            yield
        finally:
            with suppress(OSError):
                lock_path.unlink()


def _write(path: Path, content: bytes) -> None:
    """Write under another name first, so that nobody reads half a file, even after a power cut."""
    draft = path.with_suffix(f".{uuid4().hex}")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _trim(folder: Path) -> None:
    """Delete the files that were used least recently, until the folder is within its limits or has only one."""
    files = []
    for entry in list(os.scandir(folder)):
        with suppress(FileNotFoundError):
            files.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
    size = 0
    for count, (_, own_size, path) in enumerate(sorted(files, reverse=True), start=1):
        size += own_size
        if count > FOLDER_FILES or (size > FOLDER_BYTES and size > own_size):
            Path(path).unlink(missing_ok=True)
