"""The web server's processes, queues and proxies, and the settings that it reads."""

import os
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psycopg2
import pytest
import requests
from django.core.exceptions import ImproperlyConfigured

from tests.site.installation import Installation, empty_postgres_database, signal_group, wait_until
from timetable_site import web_process
from timetable_site.proxies import behind, proxy_networks


def processes_in(group):
    """The living processes of a group. One that has ended stays listed until somebody asks for its exit code."""
    table = subprocess.run(["ps", "-A", "-o", "pgid=,pid=,stat="], capture_output=True, text=True, check=True).stdout
    rows = map(str.split, table.splitlines())
    return {int(pid) for pgid, pid, state in rows if int(pgid) == group and not state.startswith("Z")}


def kill_and_check(site, *options, processes, meanwhile):
    command = [*site.command, "start", "--port", "0", *options]
    pipes = {"stdout": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen(command, env=site.env, cwd=site.cwd, **pipes) as server:
        try:
            address = next(line for line in server.stdout if "running at" in line).split()[-1]
            wait_until(lambda: len(processes_in(server.pid)) >= processes)
            meanwhile(server, address)
            server.kill()
            assert wait_until(lambda: not processes_in(server.pid))
        finally:
            signal_group(server.pid, signal.SIGKILL)


@pytest.mark.slow
def test_a_killed_server_takes_its_worker_along(tmp_path):
    def wait_for_the_worker(_server, address):
        wait_until(lambda: requests.get(f"{address}health/?only=workers", timeout=60).ok)

    kill_and_check(Installation(tmp_path), processes=2, meanwhile=wait_for_the_worker)


@pytest.mark.services
def test_on_postgresql_several_processes_serve_and_keep_their_connections(tmp_path):
    def ask_the_others(server, address):
        os.kill(server.pid, signal.SIGSTOP)
        assert requests.get(f"{address}health/?only=database", timeout=60).ok
        with closing(psycopg2.connect(url)) as connection, connection.cursor() as cursor:
            others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
            cursor.execute(f"SELECT pg_terminate_backend(pid, 5000) {others} AND backend_type = 'client backend'")
            assert cursor.rowcount
        # A connection that the database has closed is replaced.
        assert all(requests.get(f"{address}health/?only=database", timeout=60).ok for _ in range(8))

    with empty_postgres_database() as url:
        site = Installation(tmp_path, DATABASE_URL=url, FAIRWEEK_WEB_PROCESSES="3")
        kill_and_check(site, "--no-worker", processes=3, meanwhile=ask_the_others)


def test_answers_that_pile_up_delay_neither_pages_nor_the_health_check(monkeypatch):
    release, arrived = threading.Event(), threading.Semaphore(0)

    def application(environ, start_response):
        if environ["REQUEST_METHOD"] == "POST":
            release.wait(120)
        start_response("200 OK", [])
        return [b""]

    monkeypatch.setattr(web_process, "get_wsgi_application", lambda: application)
    server = web_process.create_server(socket.create_server(("127.0.0.1", 0)))
    add_task = server.task_dispatcher.add_task
    server.task_dispatcher.add_task = lambda channel: (add_task(channel), arrived.release())
    address = f"http://127.0.0.1:{server.effective_port}"
    with ThreadPoolExecutor(21) as pool:
        pool.submit(server.run)
        try:
            posts = [pool.submit(requests.post, f"{address}/preferences/link/a/", timeout=120) for _ in range(20)]
            assert all(arrived.acquire(timeout=60) for _ in posts)
            assert all(requests.get(address + path, timeout=60).ok for path in ("/health/", "/terms/"))
            with socket.create_connection(("127.0.0.1", server.effective_port), timeout=60) as garbled:
                garbled.sendall(b"nonsense\r\n\r\n")
                assert b" 400 " in garbled.recv(100)
            assert not any(post.done() for post in posts)
            release.set()
            assert all(post.result().ok for post in posts)
        finally:
            release.set()
            server.trigger.pull_trigger(lambda: server.asyncore.close_all(server._map))
            server.task_dispatcher.shutdown()


@pytest.mark.parametrize(
    ("setting", "peer", "trusted"),
    [
        ("", "127.0.0.1", False),
        ("*", "2001:db8::1", True),
        ("127.0.0.1", "127.0.0.2", False),
        ("127.0.0.1", "::ffff:127.0.0.1", True),
        ("172.16.0.1/12", "172.18.0.5", True),
        ("172.16.0.0/12", "172.32.0.5", False),
        (" 192.0.2.1, [2001:DB8:0::1] ", "2001:db8::1", True),
    ],
)
def test_only_a_listed_proxy_is_believed(setting, peer, trusted):
    request = {"REMOTE_ADDR": peer, "wsgi.url_scheme": "http", "SERVER_NAME": "example.org", "SERVER_PORT": "80"}
    request |= {"HTTP_X_FORWARDED_FOR": "198.51.100.7", "HTTP_X_FORWARDED_PROTO": "https"}
    seen = behind(proxy_networks(setting), lambda environ, _: environ)(request, None)
    expected = ("198.51.100.7", "https", True) if trusted else (peer, "http", False)
    assert (seen["REMOTE_ADDR"], seen["wsgi.url_scheme"], "HTTP_X_FORWARDED_FOR" in seen) == expected


@pytest.mark.parametrize("setting", ["localhost", "10.0.0.*", "10.0.0.1:80", "10.0.0.0/33", "10.0.0.1-10.0.0.9"])
def test_a_proxy_that_could_never_match_is_refused(setting):
    with pytest.raises(ImproperlyConfigured, match="FAIRWEEK_PROXY"):
        proxy_networks(f"127.0.0.1,{setting}")


@pytest.mark.parametrize(("name", "value"), [("FAIRWEEK_PROXY", "nginx"), ("FAIRWEEK_WEB_PROCESSES", "0")])
@pytest.mark.slow
def test_a_wrong_setting_stops_the_start(tmp_path, name, value):
    assert f"{name}: '{value}' is not" in Installation(tmp_path, **{name: value}).run("start", "--port", 0, status=1)


def test_dollar_signs_in_settings_are_plain_text(tmp_path):
    values = {"FAIRWEEK_SECRET_KEY": "$HOME", "OIDC_CLIENT_SECRET": r"$$a\$b$", "OIDC_CLIENT_ID": r"\$"}
    program = "from timetable_site.settings import *; print(SECRET_KEY, OIDC_RP_CLIENT_SECRET, OIDC_RP_CLIENT_ID)"
    site = Installation(tmp_path, **values)
    printed = subprocess.check_output([sys.executable, "-c", program], env=site.env, cwd=site.cwd, text=True)
    assert printed.split() == list(values.values())
