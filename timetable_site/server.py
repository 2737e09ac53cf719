"""`fairweek start`: prepare the installation, then serve it with a worker beside it."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
from typing import Any

import django
import waitress
from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.wsgi import get_wsgi_application
from django.db import OperationalError, connections

from timetable_site.supervisor import supervised

MANAGE = [sys.executable, "-m", "timetable_site", "manage"]


def start(host: str, port: int, *, demo: bool, worker: bool) -> None:
    listener = reserve(host, port)
    if not os.environ.get("FAIRWEEK_URL"):
        name = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
        os.environ["FAIRWEEK_URL"] = f"http://{name}:{listener.getsockname()[1]}"
    # Being told to stop ends the program as Ctrl-C does, which also stops the worker.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt):
        django.setup()
        try:
            welcome = prepare(demo=demo, worker=worker)
        except OperationalError as error:
            sys.exit(f"The database cannot be used: {error}")
        except (CommandError, subprocess.CalledProcessError) as error:
            sys.exit(f"Fairweek could not start: {error}")
        server = waitress.create_server(get_wsgi_application(), sockets=[listener], **server_options())
        with supervised([*MANAGE, "run_worker"]) if worker else contextlib.nullcontext():
            print(welcome, flush=True)
            server.run()


def server_options() -> dict[str, Any]:
    options = {
        "ident": "Fairweek",
        "threads": 8,
        "connection_limit": 500,  # each open browser holds several; below the usual limit of 1,024 files
        "asyncore_use_poll": True,
        # Up to this size a request gets our own explanation. A larger one is cut off unread.
        "max_request_body_size": 4 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE,
    }
    if settings.TRUSTED_PROXY:
        options["trusted_proxy"] = settings.TRUSTED_PROXY
        options["trusted_proxy_headers"] = "x-forwarded-for x-forwarded-proto"
    return options


def reserve(host: str, port: int) -> socket.socket:
    """Bind first, so that a taken port is reported before the slow steps."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    if os.name == "posix":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        sys.exit(f"Cannot listen on {host}, port {port}: {error.strerror}. Choose another with --port or --host.")
    return listener


def prepare(*, demo: bool, worker: bool) -> str:
    """Bring the database and the compiled search up to date. Return what to tell the person who started us."""
    from timetable_site.accounts.first_admin import first_sign_in  # models need django.setup()

    print("Preparing the database...", flush=True)
    call_command("migrate", interactive=False, verbosity=0)
    call_command("clearsessions")
    if worker:
        # The compiler runs in a process of its own, so that its memory does not stay with the web server.
        subprocess.run([*MANAGE, "compile_search"], check=True)
    lines = ["", f"Fairweek is running at {settings.SITE_URL}/"]
    if sign_in := first_sign_in():
        lines += [f"  E-mail:   {sign_in.email}", f"  Password: {sign_in.password}"]
        lines += ["This password is shown at every start until you change it."]
    if demo:
        call_command("load_demo")
    connections.close_all()
    return "\n".join([*lines, f"Data folder: {settings.DATA_DIR}", "Press Ctrl-C to stop."])
