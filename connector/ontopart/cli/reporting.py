"""What goes to the terminal: results to standard output, and all else to standard error."""

import io
import json
import logging
import os
import sys
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import click
from click.exceptions import NoArgsIsHelpError

from flowcluster import OptionError
from flowcluster.errors import unwrap_interrupts
from ontopart._util.interrupts import INTERRUPTED
from ontopart._util.status_line import clearing
from ontopart.cli.flags import flag_name
from ontopart.errors import OntopartError

FAILED, WRONG_CALL = 1, 2


def run_reporting_failures(command: Callable[[], object]) -> int:
    """Run a command, and turn a failure into one line and an exit status."""
    _set_up_streams()
    try:
        with unwrap_interrupts():
            status = command()
    except NoArgsIsHelpError as error:
        error.show()
        return WRONG_CALL
    except click.ClickException as error:
        return _fail(error.format_message(), error.exit_code)
    except OptionError as error:
        return _fail(error.worded(flag_name), WRONG_CALL)
    except OntopartError as error:
        return _fail(str(error), FAILED)
    except OSError as error:
        # Such as a full disk under standard output, or under Numba's cache.
        _discard_output()
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}.", FAILED)
    except MemoryError:
        return _fail(
            "out of memory. If you gave --keep 0, try a cap or a higher --threshold.", FAILED
        )
    except (click.Abort, KeyboardInterrupt):
        return _fail("interrupted.", INTERRUPTED)
    return status if isinstance(status, int) else 0


def print_json(content: dict[str, Any]) -> None:
    """Print one JSON object, with any time in ISO form."""
    click.echo(json.dumps(content, default=lambda moment: moment.isoformat()))


def print_columns(columns: Mapping[str, Any]) -> None:
    """Print columns as TSV, in UTF-8 whatever the console takes."""
    from ontopart._util.tables import write_table

    # With a buffer, since under PYTHONUNBUFFERED a write that a full disk cuts short is no error.
    with open(sys.stdout.fileno(), "w", encoding="utf-8", closefd=False) as output:
        write_table(output, columns)


def print_table(rows: Sequence[Sequence[object]], indent: str = "") -> None:
    """Print rows under their header, with the columns of numbers set to the right."""
    columns = []
    for column in zip(*rows, strict=True):
        cells = list(map(_format_cell, column))
        is_numeric = any(isinstance(cell, int | float) for cell in column)
        pad, width = str.rjust if is_numeric else str.ljust, max(map(len, cells))
        columns.append([pad(cell, width) for cell in cells])
    for row in zip(*columns, strict=True):
        click.echo(indent + "  ".join(row).rstrip())


def _format_cell(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return format(cell, "," if isinstance(cell, int) else ".3f")
    return "-" if cell is None else printable(str(cell))


def printable(text: str) -> str:
    """Escape a text so that it stays on its line and sends the terminal no commands."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _fail(message: str, status: int) -> int:
    _say(f"error: {printable(message)}")
    return status


def _discard_output() -> None:
    """Drop standard output, which Python would try to flush on leaving, with a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _set_up_streams() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A label in any script must not end a run whose console or pipe is not UTF-8.
        sys.stdout.reconfigure(errors="backslashreplace")
    # The driver logs the failures that it then raises.
    logging.getLogger().addHandler(logging.NullHandler())
    for name in ("ontopart", "flowcluster"):
        logging.getLogger(name).addHandler(_Messages())
        logging.getLogger(name).setLevel(logging.INFO)
    warnings.showwarning = lambda message, *_, **__: _say(f"warning: {printable(str(message))}")


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _say(record.getMessage())


def _say(text: str) -> None:
    with clearing():
        click.echo(text, err=True)
