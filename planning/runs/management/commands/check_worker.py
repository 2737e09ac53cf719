import socket
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from planning.runs.models import Worker


class Command(BaseCommand):
    help = "Fail unless a worker on this host, or in this container, has lately reported that it is alive."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        host = socket.gethostname()
        if not Worker.objects.alive().filter(name__startswith=f"{host}:").exists():
            raise CommandError(f"No worker on {host} is alive.")
        self.stdout.write(f"A worker on {host} is alive.")
