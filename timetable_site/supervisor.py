"""Child processes that are kept running, and that end with their parent however it ends."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

log = logging.getLogger(__name__)

GRACE_SECONDS = 20
SUPERVISED = "FAIRWEEK_SUPERVISED"
"""This variable tells a child that its standard input is a pipe, which the system closes when the parent ends."""


@contextmanager
def child(command: Sequence[str], *, files: Sequence[int] = ()) -> Iterator[subprocess.Popen[bytes]]:
    """Run `command` at most as long as the block. It inherits `files`, and should call `end_with_supervisor`."""
    environment = os.environ | {SUPERVISED: "1"}
    with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment, pass_fds=files) as process:
        try:
            yield process
        finally:
            stop(process)


@contextmanager
def supervised(
    command: Sequence[str], pause: float = 2.0, *, files: Sequence[int] = (), niceness: int = 0
) -> Iterator[None]:
    """Run `command` for the length of the block, and start it again `pause` seconds after it ends.

    With a `niceness`, it gives way to this process when the cores are all busy.
    """
    stopping = threading.Event()

    def keep_running() -> None:
        while not stopping.is_set():
            with child(command, files=files) as process:
                if niceness and sys.platform != "win32":
                    with suppress(OSError):
                        os.setpriority(os.PRIO_PROCESS, process.pid, os.getpriority(os.PRIO_PROCESS, 0) + niceness)
                while process.poll() is None and not stopping.wait(0.2):
                    pass
            if not stopping.wait(pause):
                log.warning("`%s` ended with code %s and is started again.", " ".join(command), process.returncode)

    thread = threading.Thread(target=keep_running, name="supervisor")
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()


def end_with_supervisor() -> None:
    """In a process started by `child`: once the parent is gone, even if it was killed, stop as if it had said so."""

    def wait_for_the_end() -> None:
        while os.read(0, 1):
            pass
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os._exit(1)

    if os.environ.pop(SUPERVISED, ""):
        threading.Thread(target=wait_for_the_end, name="parent", daemon=True).start()
