import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from planning.runs.models import Worker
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
