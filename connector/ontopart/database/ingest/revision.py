"""Changing the nodes that are already there, so that an ontology says something else of them."""

from collections import defaultdict
from collections.abc import Sequence, Sized
from functools import cached_property
from typing import Any

import numpy as np

from ontopart._util.columns import (
    Indices,
    Mask,
    Strings,
    concatenated,
    patched,
    positions,
    rows_of,
    rows_with,
    strings,
)
from ontopart.database.client.transaction import Transaction, batches, run_batched
from ontopart.database.layout.descriptions import Describer, Description
from ontopart.database.layout.sharing import Node, restate
from ontopart.database.read.export import Export, pages
from ontopart.database.write import styling
from ontopart.model.differences import unchanged
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Link
from ontopart.model.vocabulary import node_uri


class Revision:
    """The difference between an ontology and what is stored."""

    def __init__(
        self, tx: Transaction, name: str, describer: Describer, ontology: Ontology
    ) -> None:
        self._tx, self.name, self.describer, self.ontology = tx, name, describer, ontology
        self.elements = np.full(len(ontology.ids), None, object)
        """By entity, the element id of its node, or None."""
        self.is_link_stored = np.zeros(ontology.links.size, bool)
        self.compared = strings([])
        """The uris that were looked up one by one."""
        self._leaving: list[Node] = []
        self._updates: list[tuple[str, dict[str, Any]]] = []
        self._relabelled = defaultdict[tuple[tuple[str, ...], ...], list[str]](list)
        self._to_claim: list[str] = []
        self._to_release: list[str] = []

    @cached_property
    def uris(self) -> Strings:
        """By entity."""
        return self._uris_of(self.ontology.ids)

    @property
    def is_new(self) -> Mask:
        """By entity, whether it has no node."""
        return np.equal(self.elements, None)  # type: ignore[call-overload,no-any-return]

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
        """Of those entities."""
        ontology, describe = self.ontology, self.describer.describe
        rows = ontology.entity_rows(numbers)
        return [describe(entity, ontology.name_of(id_), ontology.language) for id_, entity in rows]

    def compare_all(self, stored: Export | None) -> None:
        """With the nodes that the ontology has now, and with any other that has one of its uris.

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
        self.compared = concatenated((self.uris.filter(self.is_new), leaving))
        for unseen in batches(self.compared):
            self.compare(self._tx.run("nodes/by_uri", rows=unseen.to_pylist())[0]["rows"])

    def _skip_unchanged(self, stored: Export) -> Strings:
        """Returns the uris of the nodes that the ontology no longer has."""
        ids, old = self.ontology.ids, stored.ontology
        is_same = unchanged(old, self.ontology) & (positions(ids, stored.read_in_rows) < 0)
        elements = stored.nodes.of_each(ids).elements.filter(is_same)
        self.elements[is_same] = elements.to_numpy(zero_copy_only=False)
        self.is_link_stored = is_same[self.ontology.links.sources]
        return self._uris_of(old.ids.filter(positions(old.ids, ids) < 0))

    def _uris_of(self, ids: Strings) -> Strings:
        """A plain graph's node "1" has nothing to do with another graph's."""
        is_plain = np.full(len(ids), self.ontology.is_plain_graph)
        return patched(ids, is_plain, lambda node: node_uri(self.name, node))

    def compare(self, rows: Sequence[list[Any]]) -> None:
        staying = {}
        for node in map(Node._make, rows):
            if (number := self._number_of.get(node.properties["uri"])) is None:
                self._leaving.append(node)
            else:
                staying[number], self.elements[number] = node, node.id
        numbers = np.array(sorted(staying), int)
        for number, description in zip(numbers, self.descriptions(numbers), strict=True):
            self._restate(staying[number], description)
        self._compare_links([row[0] for row in rows], numbers)

    def apply(self) -> None:
        """Write the difference, but for the nodes and links that are not there yet."""
        tx, name = self._tx, self.name
        run_batched(tx, "links/claim", self._to_claim, ontology=name)
        run_batched(tx, "links/release", self._to_release, ontology=name)
        run_batched(tx, "mappings/forget", [node.id for node in self._leaving], ontology=name)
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
        properties, *labels = restate(node, self.name, description, self.describer)
        if properties:
            self._updates.append((node.id, properties))
        if any(labels):
            self._relabelled[tuple(labels)].append(node.id)

    def _compare_links(self, elements: list[str], numbers: Indices) -> None:
        """Those that leave these nodes, of which the entities with those numbers stay."""
        links, kinds = self.ontology.links, self.describer.kind_of_type
        rows = rows_with(links.sources, numbers)
        own = self.ontology.link_rows(links.take(rows), self.uris)
        missing = dict(zip(own, rows.tolist(), strict=True))
        found = run_batched(self._tx, "links/from_nodes", elements, types=list(kinds))
        # The ontology's own come first, in case the user has a twin of one.
        found.sort(key=lambda row: self.name not in (row[1] or ()))
        for link_id, ontologies, source, link_type, *rest in found:
            link, is_claimed = (
                Link(source, kinds[link_type], *rest),
                self.name in (ontologies or ()),
            )
            if link in missing:
                self.is_link_stored[missing.pop(link)] = True
                if not is_claimed:
                    self._to_claim.append(link_id)
            elif is_claimed:
                self._to_release.append(link_id)
