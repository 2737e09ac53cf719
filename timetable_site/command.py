"""The `fairweek` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from timetable_site import data_folder
from timetable_site.supervisor import end_with_supervisor


def port_number(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number from 0 to 65535")
    return int(text)


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="fairweek", description="University timetabling.")
    commands = root.add_subparsers(dest="command", required=True)
    start = commands.add_parser("start", help="serve the web application, with a worker")
    start.add_argument("--demo", action="store_true", help="add a fictional campus and start a run on it")
    start.add_argument("--port", type=port_number, default=8000, help="default: 8000; 0 picks a free one")
    start.add_argument("--host", default="127.0.0.1", help="the address to listen on; default: 127.0.0.1")
    start.add_argument("--no-worker", action="store_true", help="for workers that are started separately")
    commands.add_parser("solve", help="optimise an instance file")
    commands.add_parser("score", help="check and score a timetable")
    commands.add_parser("convert", help="write a FET or competition file as an instance file")
    commands.add_parser("manage", help="run a management command, such as import_term or backup")
    return root


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    command = parser().parse_args(arguments[:1]).command
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetable_site.settings"
    # Each branch imports only what it needs: solving a file does not load Django.
    if command in ("solve", "score", "convert"):
        return import_module("optimizer.cli").main(arguments)
    try:
        data_folder.locate()
    except OSError as error:
        sys.exit(f"The data folder cannot be used: {error}. Set FAIRWEEK_DATA to a folder that you may write to.")
    if command == "manage":
        from django.core.management import execute_from_command_line

        end_with_supervisor()
        execute_from_command_line(["fairweek manage", *arguments[1:]])
    else:
        from timetable_site.server import start

        options = parser().parse_args(arguments)
        start(options.host, options.port, demo=options.demo, worker=not options.no_worker)
    return 0
