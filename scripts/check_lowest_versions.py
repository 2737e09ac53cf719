"""Installs Fairweek with the lowest versions that pyproject.toml allows, and runs the demo on them.

    python3.11 scripts/check_lowest_versions.py [FOLDER]

Use the oldest supported Python, because old releases have no wheels for newer ones. It takes several minutes. A FOLDER
keeps the environment and the compiled search for the next time.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, OpenerDirector, build_opener

CHECKOUT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 900
RUN = "terms/demo/runs/1/"
PAGES = ["health/", "terms/demo/", "terms/demo/runs/", RUN, "api/v1/terms/demo/"]


def lowest_versions() -> list[str]:
    dependencies = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    return [dependency.replace(">=", "==") for dependency in dependencies]


def install(environment: Path) -> None:
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    pip = [f"{environment}/bin/python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, str(CHECKOUT), *lowest_versions()], check=True)


def sign_in(address: str, email: str, password: str) -> OpenerDirector:
    cookies = CookieJar()
    browser = build_opener(HTTPCookieProcessor(cookies))
    browser.open(f"{address}sign-in/").close()
    token = next(cookie.value for cookie in cookies if cookie.name == "csrftoken")
    form = {"csrfmiddlewaretoken": token, "username": email, "email": email, "password": password}
    browser.open(f"{address}sign-in/", urlencode(form).encode()).close()
    return browser


def watch_demo(address: str, browser: OpenerDirector) -> None:
    """Wait for the demo's run, and then open its pages. A page that fails raises an HTTPError."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while (state := json.load(browser.open(f"{address}api/v1/{RUN}"))["state"]) != "finished":
        if state not in ("queued", "running") or time.monotonic() > deadline:
            sys.exit(f"The demo's run has not finished. Its state is {state}.")
        time.sleep(2)
    for page in PAGES:
        browser.open(address + page).close()
    if not (timetables := json.load(browser.open(f"{address}{RUN}result.json"))["timetables"]):
        sys.exit("The demo's run has no timetables.")
    print(f"With the lowest versions, the demo has found {len(timetables)} timetables.")


def check(folder: Path) -> None:
    install(folder / "environment")
    shutil.rmtree(folder / "demo-data", ignore_errors=True)
    variables = {name: value for name, value in os.environ.items() if name in ("HOME", "LANG", "PATH")}
    variables |= {"FAIRWEEK_DATA": str(folder / "demo-data"), "NUMBA_CACHE_DIR": str(folder / "compiled")}
    command = [str(folder / "environment" / "bin" / "fairweek"), "start", "--demo", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.PIPE, text=True) as server:
        try:
            printed = ""
            while "Ctrl-C" not in printed:
                if not (line := server.stdout and server.stdout.readline()):
                    sys.exit(f"Fairweek did not start.\n{printed}")
                printed += line
            address, email, password = re.findall(r"(?:running at|E-mail:|Password:) +(\S+)", printed)
            watch_demo(address, sign_in(address, email, password))
        finally:
            server.terminate()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        check(Path(sys.argv[1] if len(sys.argv) > 1 else temporary).resolve())
