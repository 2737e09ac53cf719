"""Keeps a child process running."""

import logging
import subprocess
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

log = logging.getLogger(__name__)

GRACE_SECONDS = 20


@contextmanager
def supervised(command: Sequence[str], pause: float = 2.0) -> Iterator[None]:
    """Run `command` for the length of the block, and start it again `pause` seconds after it ends."""
    stopping = threading.Event()

    def keep_running() -> None:
        while not stopping.is_set():
            with subprocess.Popen(command, stdin=subprocess.DEVNULL) as process:
                while process.poll() is None and not stopping.wait(0.2):
                    pass
                stop(process)
            if not stopping.wait(pause):
                log.warning("The worker ended with code %s and is started again.", process.returncode)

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
