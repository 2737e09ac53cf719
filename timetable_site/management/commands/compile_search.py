from typing import Any

from django.core.management.base import BaseCommand

import optimizer


class Command(BaseCommand):
    help = "Compile the search now, so that the first run does not wait for it."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        optimizer.prepare(self.announce)

    def announce(self) -> None:
        self.stdout.write("Compiling the search. This happens once and takes about a minute...")
        self.stdout.flush()
