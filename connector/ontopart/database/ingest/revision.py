"""Changing the nodes that are already there, so that an ontology says something else of them."""

from collections import defaultdict
from collections.abc import Sequence, Sized
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np

from ontopart._util.columns import (
    Indices,
    Mask,
    Strings,
    concatenate,
    patch,
    positions,
    rows_of,
    rows_with,
    strings,
)
from ontopart.database.client.transaction import Transaction, batches, run_batched
from ontopart.database.layout import records
from ontopart.database.layout.descriptions import Describer, Description
from ontopart.database.layout.sharing import Node, restate
from ontopart.database.read.export import Export, pages
from ontopart.database.write import styling
from ontopart.model.differences import find_unchanged
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Link
from ontopart.model.vocabulary import node_uri


class Revision:
    """The difference between an ontology and what is stored."""

    def __init__(
        self, tx: Transaction, name: str, describer: Describer, ontology: Ontology
    ) -> None:
        """Start with no difference known. `compare_all` or `compare` finds it."""
        self._tx, self.name, self.describer, self.ontology = tx, name, describer, ontology
        self.elements = np.full(len(ontology.ids), None, object)
        """The element id of each entity's node, or None."""
        self.is_link_stored = np.zeros(ontology.links.size, bool)
        self.compared = strings([])
        """The uris that were looked up one by one."""
        self._leaving: list[Node] = []
        self._updates: list[tuple[str, dict[str, Any]]] = []
        self._relabelled = defaultdict[tuple[tuple[str, ...], ...], list[str]](list)
        self._to_claim: list[str] = []
        self._to_release: list[str] = []
        self._next_id = records.read_store(tx).get("nextClusterId", 0)
        self.overwritten = 0
        """How many nodes lose a text that they had."""
        self.shared_with_user = 0
        """How many nodes were the user's alone."""

    @cached_property
    def uris(self) -> Strings:
        """The uri of each entity's node."""
        return self._uris_of(self.ontology.ids)

    @property
    def is_new(self) -> Mask:
        """Whether each entity has no node yet."""
        return np.equal(self.elements, None)  # type: ignore[call-overload,no-any-return]

    @property
    def leaving(self) -> list[str]:
        """The uris of the nodes that are leaving the ontology."""
        return [node.properties["uri"] for node in self._leaving]

    @property
    def size(self) -> int:
        """How many stored nodes and relationships it changes."""
        changes: tuple[Sized, ...] = (
            self._leaving,
            self._updates,
            self._to_claim,
            self._to_release,
        )
        return sum(map(len, (*changes, *self._relabelled.values())))

    def descriptions(self, numbers: Indices) -> list[Description]:
        """Return what the ontology says of each of those entities."""
        ontology, describe = self.ontology, self.describer.describe
        rows = ontology.entity_rows(numbers)
        return [describe(entity, ontology.name_of(id_), ontology.language) for id_, entity in rows]

    def compare_all(self, stored: Export | None) -> None:
        """Compare the ontology with its nodes, and with any other node that has one of its uris.

        Given all that is `stored`, only the nodes that may differ are read again.
        """
        if not self._tx.run("nodes/any"):
            return
        if stored:
            leaving = self._skip_unchanged(stored)
        else:
            leaving = strings([])
            for _, page in pages(self._tx, "nodes/whole", ontology=self.name):
                self.compare(page["rows"])
        self.compared = concatenate((self.uris.filter(self.is_new), leaving))
        for unseen in batches(self.compared):
            self.compare(self._tx.run("nodes/by_uri", rows=unseen.to_pylist())[0]["rows"])

    def _skip_unchanged(self, stored: Export) -> Strings:
        """Note the entities that are stored as they are, and return the uris of those that left."""
        ids, old = self.ontology.ids, stored.ontology
        is_same = find_unchanged(old, self.ontology) & (positions(ids, stored.read_in_rows) < 0)
        elements = stored.nodes.of_each(ids).elements.filter(is_same)
        self.elements[is_same] = elements.to_numpy(zero_copy_only=False)
        self.is_link_stored = is_same[self.ontology.links.sources]
        return self._uris_of(old.ids.filter(positions(old.ids, ids) < 0))

    def _uris_of(self, ids: Strings) -> Strings:
        """Return the uris of ids. Those of a plain graph hold its name, so no other shares them."""
        is_plain = np.full(len(ids), self.ontology.is_plain_graph)
        return patch(ids, is_plain, lambda node: node_uri(self.name, node))

    def compare(self, rows: Sequence[list[Any]]) -> None:
        """Note what must change on some stored nodes, and on the links that leave them."""
        nodes, staying = list(map(Node._make, rows)), {}
        for node in nodes:
            if (number := self._number_of.get(node.properties["uri"])) is None:
                self._leaving.append(node)
            else:
                staying[number], self.elements[number] = node, node.id
        numbers = np.array(sorted(staying), int)
        for number, description in zip(numbers, self.descriptions(numbers), strict=True):
            self._restate(staying[number], description)
        self._compare_links([node.id for node in nodes], numbers)

    def apply(self) -> None:
        """Write the difference, but for the nodes and links that are not there yet."""
        tx, name = self._tx, self.name
        run_batched(tx, "links/claim", self._to_claim, ontology=name)
        run_batched(tx, "links/release", self._to_release, ontology=name)
        for query in ("mappings/forget", "overview/unlink_nodes"):
            run_batched(tx, query, [node.id for node in self._leaving], ontology=name)
        orphans = {node.id for node in self._leaving if "statements" not in node.properties}
        deleted = orphans.difference(run_batched(tx, "nodes/delete", list(orphans)))
        for node in self._leaving:
            if node.id not in deleted:
                self._restate(node, None)
        run_batched(tx, "nodes/update", self._updates)
        for (added, removed), ids in self._relabelled.items():
            run_batched(tx, "nodes/relabel", ids, added=added, removed=removed)
        styling.restyle_nodes(tx, [node_id for node_id, _ in self._updates], self.describer.names)

    @cached_property
    def _number_of(self) -> dict[str, int]:
        return {uri: number for number, (uri,) in enumerate(rows_of(self.uris))}

    def _restate(self, node: Node, description: Description | None) -> None:
        change = restate(node, self.name, description, self.describer, self._next_id)
        replaced = change.properties.keys() & node.properties.keys() & self.describer.keys
        self.overwritten += bool(replaced)
        self.shared_with_user += "ontologies" not in node.properties
        if change.properties:
            self._updates.append((node.id, change.properties))
        if change.added_labels or change.removed_labels:
            self._relabelled[change.added_labels, change.removed_labels].append(node.id)

    def _compare_links(self, elements: list[str], numbers: Indices) -> None:
        """Compare the links that leave some nodes, of which those with these numbers stay."""
        links, kinds = self.ontology.links, self.describer.kind_of_type
        rows = rows_with(links.sources, numbers)
        stated = self.ontology.link_rows(links.take(rows), self.uris)
        missing = dict(zip(stated, rows.tolist(), strict=True))
        found = run_batched(self._tx, "links/from_nodes", elements, types=list(kinds))
        stored = [
            (self.name in (ontologies or ()), link_id, Link(source, kinds[link_type], *rest))
            for link_id, ontologies, source, link_type, *rest in found
        ]
        # The ontology's own come first, in case the user has a twin of one.
        for is_claimed, link_id, link in sorted(stored, key=itemgetter(0), reverse=True):
            if link in missing:
                self.is_link_stored[missing.pop(link)] = True
                if not is_claimed:
                    self._to_claim.append(link_id)
            elif is_claimed:
                self._to_release.append(link_id)
