"""A procedure's config map, as options."""

import difflib
import re
from dataclasses import replace
from typing import Any, NamedTuple

from flowcluster import OptionError
from flowcluster.declare import OptionSet
from ontopart.errors import OntopartError
from ontopart.options import STORED, Settings


class SentNode(NamedTuple):
    """A node that the plugin has named."""

    element_id: str


def camel_case(name: str) -> str:
    """Spell an option's name as Cypher's configs do."""
    return re.sub(r"_([a-z])", lambda letter: letter[1].upper(), name)


def options_of(config: dict[str, Any], *groups: type[OptionSet]) -> dict[str, Any]:
    """Return a procedure's config under the options' own names."""
    declarations = (declared for group in groups for declared in group.declarations())
    names = {camel_case(declared.name): declared.name for declared in declarations}
    if unknown := sorted(config.keys() - names.keys()):
        nearest = difflib.get_close_matches(unknown[0], names, n=1)
        hint = f" Did you mean {nearest[0]}?" if nearest else ""
        raise OntopartError(f"{unknown[0]} is not an option.{hint}")
    # As elsewhere in Cypher, null is the same as absent.
    return {names[key]: value for key, value in config.items() if value is not None}


def settings_of(config: dict[str, Any], *groups: type[OptionSet]) -> Settings:
    """Parse a config whose options are all in those groups."""
    return replace(Settings.parse(options_of(config, *groups), *groups), may_open_files=False)


def require_stored(option: str, source: str | None) -> None:
    """Refuse a file, since a query must not make the server open one."""
    if not (source or STORED).startswith(STORED):
        raise OptionError(option, "must be db:NAME in a procedure")
