import socket
import sys

import pytest
from django.conf import settings

from tests.site.installation import Installation, wait_until
from timetable_site import data_folder
from timetable_site.command import main
from timetable_site.supervisor import supervised

DEPARTMENT = settings.PACKAGE_DIR.parent / "tests" / "data" / "department.json"


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path):
    monkeypatch.setenv("FAIRWEEK_DATA", str(tmp_path))
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "tests.settings")


def test_score_is_the_optimizers_command(tmp_path, capsys):
    assert main(["score", str(DEPARTMENT), str(tmp_path / "missing.json")]) == 2
    assert "missing.json" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", [[], ["stop"], ["start", "--port", "70000"], ["start", "--port", "http"]])
def test_wrong_arguments_get_the_usage(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert "usage: fairweek" in capsys.readouterr().err


def test_a_taken_port_is_reported():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(SystemExit, match="Choose another with --port"):
        main(["start", "--port", str(taken.getsockname()[1])])


def test_an_unusable_data_folder_is_reported(monkeypatch):
    monkeypatch.setenv("FAIRWEEK_DATA", str(DEPARTMENT))
    with pytest.raises(SystemExit, match="Set FAIRWEEK_DATA"):
        main(["start"])


def test_each_installation_keeps_a_private_key_of_its_own(tmp_path, tmp_path_factory):
    key = data_folder.secret_key(tmp_path)
    assert key == data_folder.secret_key(tmp_path) != data_folder.secret_key(tmp_path_factory.mktemp("other"))
    assert (tmp_path / "secret_key").stat().st_mode & 0o077 == 0


def test_a_worker_that_dies_is_started_again(tmp_path):
    log = tmp_path / "starts"
    log.touch()
    with supervised([sys.executable, "-c", f"open({str(log)!r}, 'a').write('x')"], pause=0.01):
        assert wait_until(lambda: len(log.read_text()) >= 2)


@pytest.mark.slow
def test_the_deployment_check_is_clean_behind_https(tmp_path):
    site = Installation(tmp_path, FAIRWEEK_URL="https://timetable.example.org")
    assert "no issues (0 silenced)" in site.manage("check", "--deploy", "--fail-level", "WARNING")
