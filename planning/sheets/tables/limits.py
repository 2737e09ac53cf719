"""The largest spreadsheets that are accepted. docs/spreadsheets.md lists the same figures."""

from optimizer.errors import InputError
from optimizer.text import say

FILE_BYTES = 10_000_000
UNPACKED_BYTES = 50_000_000
PARTS = 1_000
SHEETS = 50
ROWS = 150_000
CELLS = 1_000_000
CELL_LENGTH = 32_767  # Excel's own
TITLE_ROWS = 30
REPORTED_FAULTS = 1_000


def check_bytes(size: int) -> None:
    if size > FILE_BYTES:
        raise InputError.at("", say("Spreadsheets may have at most %(limit)s MB in all.", limit=FILE_BYTES // 10**6))


def check_counts(*, sheets: int = 0, rows: int = 0, cells: int = 0) -> None:
    if sheets > SHEETS:
        raise InputError.at("", say("There are more than %(limit)s sheets or files.", limit=SHEETS))
    if rows > ROWS:
        raise InputError.at("", say("There are more than %(limit)s rows.", limit=ROWS))
    if cells > CELLS:
        raise InputError.at("", say("There are more than %(limit)s cells.", limit=CELLS))
