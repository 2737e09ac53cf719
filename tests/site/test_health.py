import errno
import socket
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.utils import timezone

from planning.runs.models import SILENCE, Worker
from tests.conftest import free_port

pytestmark = pytest.mark.django_db


def health(client, **query):
    response = client.get("/health/", query)
    return response.status_code, response.json()


def test_it_is_healthy_only_with_a_worker(client, settings):
    settings.REDIS_URL = ""
    assert health(client) == (503, {"database": "ok", "broker": "not used", "workers": "down"})
    assert health(client, only="database")[0] == 200
    Worker.objects.create(name="one", seen_at=timezone.now())
    assert health(client) == (200, {"database": "ok", "broker": "not used", "workers": "ok"})


def test_a_dead_broker_and_database_are_named(client, settings):
    def fail(*_):
        raise OperationalError

    settings.REDIS_URL = f"redis://127.0.0.1:{free_port()}/0"
    with connection.execute_wrapper(fail):
        assert health(client) == (503, {"database": "down", "broker": "down", "workers": "down"})


@pytest.mark.parametrize("fault", ["full", "over quota"])
def test_a_disk_that_takes_nothing_more_is_named(client, settings, monkeypatch, fault):
    def refuse(**_):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    settings.REDIS_URL = ""
    Worker.objects.create(name="one", seen_at=timezone.now())
    if fault == "full":
        monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=4096))
    else:
        monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    database = "down" if connection.vendor == "sqlite" else "ok"
    assert health(client) == (503, {"database": database, "broker": "not used", "workers": "ok", "disk": "down"})


@pytest.mark.services
def test_a_database_that_has_turned_read_only_is_down(client):
    connection.cursor().execute("SET LOCAL transaction_read_only = on")
    assert health(client, only="database")[0] == 503


def test_the_check_of_a_worker_is_not_passed_by_one_on_another_host():
    host, now = socket.gethostname(), timezone.now()
    Worker.objects.create(name=f"{host}-other:7", seen_at=now)
    Worker.objects.create(name=f"{host}:7", seen_at=now - 2 * SILENCE)
    with pytest.raises(CommandError, match="No worker"):
        call_command("check_worker")
    Worker.objects.update(seen_at=now)
    call_command("check_worker")
