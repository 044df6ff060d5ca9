"""From what a user says of topics to the ids of the classes that are meant."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow.compute as pc

from flowcluster import OptionError
from ontopart._util.columns import mask, positions, strings
from ontopart.errors import warn
from ontopart.formats import read
from ontopart.formats.tables.terms import TermTable, open_terms, read_terms
from ontopart.model.class_graph import ClassGraph
from ontopart.model.lookup import all_named, class_named, named, spell_loosely
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import local_name
from ontopart.options import STORED, Settings, TopicOptions
from ontopart.partitions.topics.terms import find_classes

_SUBSET = "subset:"
# A slim is often published as an ontology of its own.
_ONTOLOGY_FILE = re.compile(r"(?i)\.(obo|owl|owx|ofn|omn|ttl|rdf|nt|json|jsonld)(\.gz)?$")
_LIKE_A_FILE = re.compile(r"\.[A-Za-z]{2,6}$")
_MOST_LISTED = 20


def resolve_steering(ontology: Ontology, graph: ClassGraph, settings: Settings) -> TopicOptions:
    """Return the options on topics with an id for each class.

    What the caller left out is taken from the previous partition, and names are added to its names.
    """
    if not settings.steers_topics:
        return TopicOptions()
    finder, given, inherited = (
        _Finder(ontology, graph, settings),
        settings.topics,
        settings.inherited_topics,
    )

    def classes(option: str) -> tuple[str, ...]:
        if (items := getattr(given, option)) is None:
            ids = finder.follow(getattr(inherited, option) or ()).values()
            return tuple(sorted(set(ids)))
        return tuple(sorted({id_ for item in items for id_ in finder.classes(item, option)}))

    old_names = inherited.topic_names or {}
    names = {now: old_names[then] for then, now in finder.follow(old_names).items()}
    for head, name in (given.topic_names or {}).items():
        names[finder.one_class(head, "topic_names")] = name
    return TopicOptions(
        heads=classes("heads"),
        not_heads=classes("not_heads"),
        topic_names={head: name for head, name in sorted(names.items()) if name},
    )


class _Finder:
    """Finds classes of a graph by name, subset or file, and returns their ids."""

    def __init__(self, ontology: Ontology, graph: ClassGraph, settings: Settings) -> None:
        self._ontology, self._graph, self._settings = ontology, graph, settings
        self._numbers = positions(ontology.ids, graph.ids)

    def one_class(self, name: str, option: str) -> str:
        """Return the class with that name, or raise OptionError."""
        entity = class_named(self._ontology, self._numbers >= 0, name, option)
        return str(self._ontology.ids[entity].as_py())

    def classes(self, item: str, option: str) -> Iterable[str]:
        """Return the classes that one value of an option stands for."""
        if item.startswith(_SUBSET):
            return self._in_subset(item.removeprefix(_SUBSET), option)
        if self._settings.may_open_files and _is_file(item):
            return self._of_table(self._read(item), needs_one=True).values()
        if _LIKE_A_FILE.search(item) and not named(self._ontology, self._numbers >= 0, item):
            if self._settings.may_open_files:
                raise OptionError(option, f"{item!r} names no class, and there is no such file")
            raise OptionError(option, f"{item!r} names no class, and a procedure opens no file")
        return [self.one_class(item, option)]

    def follow(self, ids: Iterable[str]) -> dict[str, str]:
        """Return what each class of a previous partition is now, and warn of those that changed."""
        return self._of_table(
            TermTable("the previous choice of topics", list(ids), {}), needs_one=False
        )

    def _of_table(self, table: TermTable, *, needs_one: bool) -> dict[str, str]:
        if not (table.terms or needs_one):
            return {}
        found = find_classes(self._ontology, self._numbers, table, needs_one=needs_one)
        pairs = zip(table.terms, found, strict=True)
        return {term: self._graph.ids[number].as_py() for term, number in pairs if number >= 0}

    def _read(self, path: str) -> TermTable:
        """Read the classes of a list, a table or an ontology."""
        if _ONTOLOGY_FILE.search(path):
            slim = read(path, detail=Detail.OUTLINE)
            return TermTable(path, slim.ids.filter(slim.has(Flag.CLASS)).to_pylist(), {})
        document = open_terms(path, self._settings.read.encoding)
        assert not isinstance(document, TermTable)
        return read_terms(
            document, None, partial(all_named, self._ontology, self._ontology.has(Flag.CLASS))
        )

    def _in_subset(self, name: str, option: str) -> list[str]:
        ontology, subsets = self._ontology, self._ontology.texts.of_field("subsets")
        spellings = spell_loosely(strings([name, local_name(name)]))
        members = np.unique(
            subsets.entities[mask(pc.is_in(spell_loosely(subsets.values), spellings))]
        )
        if not members.size:
            known = sorted(subsets.values.unique().to_pylist())
            hint = f"It has: {', '.join(known[:_MOST_LISTED])}" if known else "It has none"
            if not known and ontology.source.startswith(STORED):
                hint += ". If a release before 0.3 imported it, import it again"
            raise OptionError(option, f"names {name!r}, a subset that the ontology lacks. {hint}")
        is_in_graph = self._numbers[members] >= 0
        if not is_in_graph.any():
            raise OptionError(
                option, f"names {name!r}, but no class of that subset is in the graph"
            )
        if lacking := np.count_nonzero(~is_in_graph & ontology.has(Flag.CLASS)[members]):
            warn(f"classes of {name!r} that are obsolete or not chosen are left out: {lacking:,}.")
        return list(ontology.ids.take(members[is_in_graph]).to_pylist())


def _is_file(text: str) -> bool:
    try:
        path = Path(text).expanduser()
        return path.exists() and not path.is_dir()
    except (OSError, RuntimeError, ValueError):
        return False  # A label may be too long for a path, or begin with a tilde.
