"""Calendars that were subscribed to under release 0.1.0 stay as they are."""

import json
import re
from pathlib import Path

import pytest

from tests.site.make_release_sample import RELEASES
from tests.site.test_backup import data_folder  # noqa: F401 (a fixture)
from tests.site.test_releases import restore

SERVED = json.loads((Path(__file__).parents[1] / "data/calendars-0.1.0.json").read_text(encoding="utf-8"))
"""The lines of each event, as that release served them from its stored sample, which has two versions."""


def facts(lines):
    """A tutorial's sessions now have numbers, and leave the time free if several fit. No migration causes that."""
    is_tutorial = any(line.startswith("DESCRIPTION:Tutorial") for line in lines)
    reworded = ("SUMMARY", "DESCRIPTION", "TRANSP") if is_tutorial else ()
    return sorted(line for line in lines if not line.startswith(reworded))


@pytest.mark.slow
def test_every_event_keeps_its_uid_revision_dates_and_place(transactional_db, client, settings, set_today):
    restore(RELEASES / "0.1.0/backup.zip", settings)
    set_today("2026-12-01")
    assert all(SERVED.values()) and SERVED
    for address, events in SERVED.items():
        text = client.get(address).text.replace("\r\n ", "")
        now = [event.split("\r\n") for event in re.findall(r"BEGIN:VEVENT\r\n(.*?)\r\nEND:VEVENT", text, re.S)]
        assert sorted(map(facts, now)) == sorted(map(facts, events)), address
