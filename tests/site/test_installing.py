"""The package, installed outside the checkout. Its dependencies are those of the running environment."""

import subprocess
import sys

import pytest
import requests
from django.conf import settings
from playwright.sync_api import expect

from tests.site.installation import Installation, health

CHECKOUT = settings.PACKAGE_DIR.parent
PACKAGES = ["optimizer", "planning", "preferences", "timetable_site"]
ASSETS = ("templates/", "static/", "docs/")


def pip(command, *arguments):
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check"]
    subprocess.run([sys.executable, "-m", "pip", command, *options, *arguments], check=True)


@pytest.mark.skipif(not (CHECKOUT / ".git").exists(), reason="needs a git checkout")
@pytest.mark.slow
def test_a_git_url_installs_every_template_static_file_and_translation(tmp_path):
    pip("install", "--no-compile", "--target", tmp_path, f"git+{CHECKOUT.as_uri()}")
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD", *PACKAGES, *ASSETS]
    committed = subprocess.check_output(listing, cwd=CHECKOUT, text=True).splitlines()
    committed = [f"timetable_site/{name}" if name.startswith(ASSETS) else name for name in committed]
    assert "timetable_site/templates/base.html" in committed
    assert [name for name in [*committed, "bin/fairweek"] if not (tmp_path / name).is_file()] == []


def test_the_wheel_runs_the_demo_up_to_a_front_in_the_browser(tmp_path, browser):
    pip("wheel", "--wheel-dir", tmp_path, CHECKOUT)
    pip("install", "--target", tmp_path / "installed", *tmp_path.glob("*.whl"))
    assets = [file.relative_to(CHECKOUT) for folder in ASSETS for file in (CHECKOUT / folder).rglob("*.*")]
    assert [file for file in assets if not (tmp_path / "installed" / "timetable_site" / file).is_file()] == []
    as_for_users = {"NUMBA_CACHE_DIR": "", "FAIRWEEK_CHECK_INDEXES": ""}
    site = Installation(tmp_path / "data", PYTHONPATH=str(tmp_path / "installed"), **as_for_users)
    site.command, site.cwd = [tmp_path / "installed" / "bin" / "fairweek"], tmp_path

    with site.serving("start", "--demo", "--port", 0) as (address, email, password), browser.new_page() as page:
        page.set_default_timeout(300_000)
        page.goto(address)
        page.get_by_role("link", name="Sign in").click()
        page.get_by_label("E-mail address").fill(email)
        page.get_by_label("Password").fill(password)
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("**/terms/demo/runs/*/")
        expect(page.locator(".scatterlayer .point").first).to_be_visible(timeout=300_000)
        assert health(address).status_code == 200
        assert "Read the result" in requests.get(f"{address}manual/optimising/", timeout=60).text
        assert "Anmelden" in requests.get(address, headers={"Accept-Language": "de"}, timeout=60).text
        for file in (CHECKOUT / "static").rglob("*.*"):
            served = requests.get(f"{address}{file.relative_to(CHECKOUT).as_posix()}", timeout=60)
            assert served.content == file.read_bytes(), file
