"""Reads and writes the files named on the command line."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from optimizer import limits
from optimizer.errors import Fault, InputError
from optimizer.text import say

T = TypeVar("T")


def read(path: Path, reader: Callable[[bytes, str], T], limit: int = limits.FILE_BYTES) -> T:
    """Read a file with `reader`, and put the file's name in front of each error."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError.at(str(path), say("Cannot read this file: %(reason)s.", reason=error.strerror or "")) from None
    try:
        return reader(data, path.name)
    except InputError as error:
        places = (f"{path}, {fault.place}" if fault.place else str(path) for fault in error.faults)
        raise type(error)(Fault(place, f.cause) for place, f in zip(places, error.faults, strict=True)) from None


def check_output(out: Path, source: Path, suffixes: Sequence[str]) -> None:
    """Refuse an output path that cannot be used. This is done before the solve, so that its work is not lost."""
    if out.suffix.lower() not in suffixes:
        cause = say("The name must end in %(endings)s.", endings=" or ".join(suffixes))
    elif not out.parent.is_dir():
        cause = say("The folder does not exist.")
    elif out.is_dir() or not os.access(out.parent, os.W_OK):
        cause = say("This file cannot be written.")
    elif out.exists() and out.samefile(source):
        cause = say("This is the input file, which would be lost.")
    else:
        return
    raise InputError.at(f"--out {out}", cause)


def write(path: Path, text: str) -> None:
    """Write the file whole or not at all, by renaming a temporary one."""
    partial = path.with_name(f".{os.getpid()}.partial")
    try:
        partial.write_text(text, encoding="utf-8")
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise InputError.at(
            str(path), say("Cannot write this file: %(reason)s.", reason=error.strerror or "")
        ) from None
