"""Runs what docker-compose.yml describes as plain processes, with only the addresses changed to this machine's."""

import os
import re
import subprocess
import sys

import pytest
import requests
import yaml
from django.conf import settings

from tests.conftest import free_port
from tests.site.installation import Installation, empty_postgres_database, wait_until
from tests.terms.samples import DATA

SERVICES = yaml.safe_load((settings.PACKAGE_DIR.parent / "docker-compose.yml").read_text())["services"]
START_RUN = """
from optimizer import Settings
from planning.runs.starting import start_run
start_run(Term.objects.get(), settings=Settings(moves=20000))
"""


def interpolated(environment, dotenv):
    def value(match):
        return dotenv[match[1]] if match[2] == "?" else dotenv.get(match[1], match[3])

    return {name: re.sub(r"\$\{(\w+):([-?])(.*)}", value, text) for name, text in environment.items()}


def test_every_service_has_a_health_check_and_no_secret_has_a_default():
    assert sorted(SERVICES) == ["postgres", "redis", "web", "worker"]
    for service in SERVICES.values():
        assert service["healthcheck"]["test"]
        for name, value in service.get("environment", {}).items():
            assert not re.search("PASSWORD|SECRET", name) or re.fullmatch(r"\$\{\w+:(\?.*|-)}", value)


def test_settings_in_the_env_file_reach_the_server_and_the_workers():
    dotenv = {"FAIRWEEK_URL": "https://localhost", "POSTGRES_PASSWORD": "unused", "FAIRWEEK_PROXY": "172.18.0.1"}
    for service in (SERVICES["web"], SERVICES["worker"]):
        assert [file["path"] for file in service["env_file"]] == [".env"]
        overruling = interpolated(service["environment"], dotenv)
        assert overruling["FAIRWEEK_PROXY"] == "172.18.0.1"
        fixed = {name for name, text in service["environment"].items() if f"${{{name}:" not in text}
        assert fixed == {"FAIRWEEK_DATA", "DATABASE_URL", "PGPASSWORD", "REDIS_URL"}


@pytest.mark.services
def test_the_services_run_a_term_and_send_mail_behind_an_https_proxy(tmp_path, smtp, settings):
    port = free_port()
    dotenv = {"FAIRWEEK_URL": "https://localhost", "POSTGRES_PASSWORD": os.getenv("PGPASSWORD", "unused")}
    dotenv["EMAIL_URL"] = f"smtp://127.0.0.1:{settings.EMAIL_PORT}"
    assert SERVICES["web"]["environment"] == SERVICES["worker"]["environment"]

    def local(command):
        return [word.replace("8000", str(port)).replace("0.0.0.0", "127.0.0.1") for word in command]

    def is_healthy(name):
        command = [sys.executable, *local(SERVICES[name]["healthcheck"]["test"])[2:]]
        return subprocess.run(command, env=site.env, cwd=site.cwd, capture_output=True).returncode == 0

    def through_proxy(path, form=None, **cookies):
        headers = {"Host": "localhost", "X-Forwarded-Proto": "https", "Origin": "https://localhost"}
        options = {"data": form, "headers": headers, "cookies": cookies, "allow_redirects": False, "timeout": 60}
        response = requests.request("POST" if form else "GET", f"http://127.0.0.1:{port}{path}", **options)
        assert response.status_code != 500
        return response

    with empty_postgres_database() as database:
        here = {"FAIRWEEK_DATA": str(tmp_path), "DATABASE_URL": database, "REDIS_URL": settings.REDIS_URL}
        site = Installation(tmp_path, **interpolated(SERVICES["web"]["environment"], dotenv) | here)
        with site.serving(*local(SERVICES["web"]["command"])[1:]) as (_, email, password):
            assert is_healthy("web")
            assert not is_healthy("worker")
            assert through_proxy("/health/").json() == {"database": "ok", "broker": "ok", "workers": "down"}
            plain = requests.get(f"http://127.0.0.1:{port}/sign-in/", allow_redirects=False, timeout=60)
            assert plain.headers["Location"].startswith("https://")

            token = through_proxy("/sign-in/").cookies["csrftoken"]
            form = {"csrfmiddlewaretoken": token, "username": email, "email": email, "password": password}
            signed_in = through_proxy("/sign-in/", form, csrftoken=token)
            assert "Secure" in signed_in.headers["Set-Cookie"]
            assert "max-age" in signed_in.headers["Strict-Transport-Security"]
            session = signed_in.cookies["sessionid"]
            through_proxy("/sign-in/forgot/", form, csrftoken=token)

            with site.process(*SERVICES["worker"]["command"][1:]):
                site.manage("import_term", "winter", DATA / "department.json")
                site.manage("shell", "--command", START_RUN)
                wait_until(lambda: "Finished" in through_proxy("/terms/winter/runs/", sessionid=session).text)
                assert through_proxy("/terms/winter/runs/1/result.json", sessionid=session).json()["timetables"]
                assert "https://localhost/sign-in/password/" in wait_until(lambda: smtp)[0].get_content()
                assert through_proxy("/health/").status_code == 200
                assert is_healthy("worker")
