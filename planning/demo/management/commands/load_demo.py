from typing import Any

from django.core.management.base import BaseCommand

from planning.demo.loading import load_demo


class Command(BaseCommand):
    help = "Add a fictional campus as the term “demo” and queue a run on it, unless that term exists."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"The fictional campus is the term “{load_demo().code}”.")
