"""One process of the web server. Further ones run this module, with the number of the socket that they share."""

import contextlib
import signal
import socket
import sys
from typing import Any

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.task import ThreadedTaskDispatcher

from timetable_site.proxies import behind, proxy_networks
from timetable_site.supervisor import end_with_supervisor

THREADS = {"pages": 8, "answers": 2, "health": 2}
"""Threads for each kind of request. A process runs Python on one core, so more of them would only take turns."""


class Queues:
    """Gives each kind of request a queue and threads of its own, in place of waitress's single queue.

    A rush of lecturers' answers then delays only other answers, and nothing delays the health check.
    """

    def __init__(self, pages: ThreadedTaskDispatcher) -> None:
        self.queues = {"pages": pages, "answers": ThreadedTaskDispatcher(), "health": ThreadedTaskDispatcher()}
        for kind, queue in self.queues.items():
            queue.set_thread_count(THREADS[kind])
        self.health, self.forms = reverse("health"), reverse("preferences:mine")

    def add_task(self, channel: Any) -> None:
        request = channel.requests[0]
        # A request that could not be parsed has neither a method nor a path.
        method, path = getattr(request, "command", ""), getattr(request, "path", "")
        is_answer = method == "POST" and path.startswith(self.forms)
        self.queues["health" if path == self.health else "answers" if is_answer else "pages"].add_task(channel)

    def shutdown(self) -> None:
        for queue in self.queues.values():
            queue.shutdown()


def create_server(listener: socket.socket) -> Any:
    server = waitress.create_server(
        behind(proxy_networks(settings.TRUSTED_PROXY), get_wsgi_application()),
        sockets=[listener],
        ident="Fairweek",
        threads=THREADS["pages"],
        connection_limit=500,  # each open browser holds several; below the usual limit of 1,024 files
        asyncore_use_poll=True,
        # Up to this size a request gets our own explanation. A larger one is cut off unread.
        max_request_body_size=4 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
        clear_untrusted_proxy_headers=False,  # `behind` does that, and knows ranges too
    )
    server.task_dispatcher = Queues(server.task_dispatcher)
    return server


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt):
        end_with_supervisor()
        create_server(socket.socket(fileno=int(sys.argv[1]))).run()
