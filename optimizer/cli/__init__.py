"""The command line: `python -m optimizer solve`, `score` and `convert`."""

import os
import sys
from collections.abc import Sequence

from optimizer.cli.arguments import parser
from optimizer.cli.commands import convert_command, score_command, solve_command
from optimizer.errors import BoundsTooTight, Impossible, NothingFound, OptimizerError

BAD_INPUT, IMPOSSIBLE, NOTHING_FOUND = 2, 3, 4
_COMMANDS = {"solve": solve_command, "score": score_command, "convert": convert_command}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    try:
        return _COMMANDS[arguments.command](arguments)
    except OptimizerError as error:
        print(error, file=sys.stderr)
        if isinstance(error, Impossible | BoundsTooTight):
            return IMPOSSIBLE
        return NOTHING_FOUND if isinstance(error, NothingFound) else BAD_INPUT
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return NOTHING_FOUND
    except BrokenPipeError:
        # The reader, such as `head`, has closed the pipe. Python would fail again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
