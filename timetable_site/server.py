"""`fairweek start`: prepare the installation, then serve it with a worker beside it."""

import contextlib
import os
import signal
import socket
import sys

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection, connections

from optimizer.cores import usable_cores
from timetable_site.proxies import proxy_networks
from timetable_site.supervisor import child, supervised
from timetable_site.web_process import create_server

MANAGE = [sys.executable, "-m", "timetable_site", "manage"]
WEB_PROCESS = [sys.executable, "-m", "timetable_site.web_process"]
MOST_BY_DEFAULT = 4
"""Each web process keeps about a dozen connections, and PostgreSQL allows 100 unless told otherwise."""
WORKER_NICENESS = 10
"""A run uses every core. With this, a page still gets most of one."""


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
            proxy_networks(settings.TRUSTED_PROXY)  # a wrong setting is reported before the slow steps
            processes = web_processes()
            welcome = prepare(demo=demo, worker=worker)
        except OperationalError as error:
            sys.exit(f"The database cannot be used: {error}")
        except (CommandError, ImproperlyConfigured) as error:
            sys.exit(f"Fairweek could not start: {error}")
        server = create_server(listener)
        with contextlib.ExitStack() as children:
            if worker:
                children.enter_context(supervised([*MANAGE, "run_worker"], niceness=WORKER_NICENESS))
            for _ in range(processes - 1):
                children.enter_context(supervised([*WEB_PROCESS, str(listener.fileno())], files=[listener.fileno()]))
            print(welcome, flush=True)
            server.run()


def web_processes() -> int:
    """SQLite takes one writer at a time, and Windows cannot hand a socket on, so there one process serves alone."""
    chosen = os.environ.get("FAIRWEEK_WEB_PROCESSES", "").strip()
    if chosen and not (chosen.isdecimal() and 1 <= int(chosen) <= 64):
        raise ImproperlyConfigured(f"FAIRWEEK_WEB_PROCESSES: {chosen!r} is not a number from 1 to 64.")
    if connection.vendor == "sqlite" or os.name != "posix":
        return 1
    return int(chosen) if chosen else min(max(2, usable_cores()), MOST_BY_DEFAULT)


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
        with child([*MANAGE, "compile_search"]) as compiler:
            if compiler.wait():
                raise CommandError("The search could not be compiled.")
    lines = ["", f"Fairweek is running at {settings.SITE_URL}/"]
    if sign_in := first_sign_in():
        lines += [f"  E-mail:   {sign_in.email}", f"  Password: {sign_in.password}"]
        lines += ["This password is shown at every start until you change it."]
    if demo:
        call_command("load_demo")
    connections.close_all()
    return "\n".join([*lines, f"Data folder: {settings.DATA_DIR}", "Press Ctrl-C to stop."])
