"""Kills a worker that has frozen while SQLite is locked. SQLite has no server that could take the lock from it.

A frozen process cannot help itself, so this file also runs as a small process of its own, which the worker writes to.
"""

import os
import select
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from threading import Event


def stay_watched(database: str, seconds: float, leaving: Event) -> None:
    """Start the watchdog, and give it signs of life until the worker leaves."""
    command = [sys.executable, "-I", __file__, database, str(seconds), str(os.getpid())]
    # In a session of its own, the watchdog is not suspended together with the worker.
    with subprocess.Popen(command, stdin=subprocess.PIPE, bufsize=0, start_new_session=True) as watchdog:
        with suppress(BrokenPipeError):
            while watchdog.stdin and not leaving.wait(seconds / 10):
                watchdog.stdin.write(b".")
        watchdog.kill()


def watch(database: str, seconds: float, worker: int) -> None:
    """Return when the worker has ended. A silent worker that holds nobody up is left alone."""
    while True:
        if _heard_within(seconds / 4):
            if not os.read(sys.stdin.fileno(), 4096):
                return
        elif _stays_locked(database, seconds * 3 / 4) and not _heard_within(0):
            os.kill(worker, signal.SIGKILL)
            sys.exit("The worker had frozen while the database was locked, and has been killed.")


def _heard_within(seconds: float) -> bool:
    return bool(select.select([sys.stdin], [], [], seconds)[0])


def _stays_locked(database: str, seconds: float) -> bool:
    try:
        with closing(sqlite3.connect(database, timeout=seconds)) as connection:
            connection.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


if __name__ == "__main__":
    watch(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]))
