from typing import Any

from django.core.management.commands import makemessages


class Command(makemessages.Command):
    """Django's command, which here also collects the optimizer's `say("...")` and skips what is not the product."""

    xgettext_options = [*makemessages.Command.xgettext_options, "--keyword=say"]

    def handle(self, *args: Any, **options: Any) -> None:
        options["ignore_patterns"] += ["tests", "benchmarks", "data", "dist", "migrations", "requirements*.txt"]
        options["add_location"] = options["add_location"] or "file"  # line numbers would change with every edit
        options["no_obsolete"] = True
        super().handle(*args, **options)
