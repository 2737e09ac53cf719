"""Merges submitted answers in a thread of the web process, so that no lecturer waits for it.

Nothing depends on this thread: whoever reads a term first merges what is left. See `planning.terms.pending`.
"""

import logging
import threading
import time

from django.db import connection

from planning.terms.models import Term
from preferences.merging import merge_answers

log = logging.getLogger(__name__)


class Merger:
    """Waits until no submission has come for `quiet` seconds, but `longest` at most, and then merges them together."""

    def __init__(self, quiet: float = 1, longest: float = 10) -> None:
        self.quiet, self.longest = quiet, longest
        self._lock = threading.Lock()
        self._terms: set[int] = set()
        self._latest = 0.0
        self._running = False

    def merge_soon(self, term: Term) -> None:
        with self._lock:
            self._terms.add(term.pk)
            self._latest = time.monotonic()
            if not self._running:
                threading.Thread(target=self._run, name="merger", daemon=True).start()
                self._running = True

    def _run(self) -> None:
        while terms := self._next_batch():
            try:
                for term in Term.objects.filter(pk__in=terms):
                    merge_answers(term)
            except Exception:
                log.exception("Answers could not be merged now. They will be when the term is next read.")
            finally:
                connection.close()

    def _next_batch(self) -> set[int]:
        limit = time.monotonic() + self.longest
        while (wait := min(limit, self._latest + self.quiet) - time.monotonic()) > 0:
            time.sleep(wait)
        with self._lock:
            terms, self._terms = self._terms, set()
            self._running = bool(terms)
            return terms


MERGER = Merger()
