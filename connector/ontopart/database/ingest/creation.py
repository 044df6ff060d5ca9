"""Making the nodes and links that an import finds missing."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ontopart._util.columns import Indices, rows_of, slices
from ontopart._util.progress import progress
from ontopart.database.client.transaction import BATCH_ROWS, Transaction, batches
from ontopart.database.ingest import n10s, staging
from ontopart.database.ingest.revision import Revision
from ontopart.database.layout.descriptions import Properties, link_properties
from ontopart.model.tables import Links

_WRITERS = 3
# What each step costs against the others, for the estimate of the time left.
_NODE_WORK, _N10S_WORK, _LINK_WORK, _LABEL_WORK = 6, 4, 2, 1

# From an entity's number and properties to the labels and properties that a partition adds.
Additions = Callable[[int, Properties], tuple[tuple[str, ...], Properties]]


class Creation:
    """The nodes and links that one import has to create."""

    def __init__(self, database: Transaction, tx: Transaction, revision: Revision) -> None:
        """Take the import's transaction, and a `database` that commits each query on its own."""
        self._database, self._tx, self._revision = database, tx, revision
        is_new, links = revision.is_new, revision.ontology.links.take(~revision.is_link_stored)
        self.new = np.flatnonzero(is_new)
        is_hidden = is_new[links.sources] & is_new[links.targets]
        self._hidden_links, self.visible_links = links.take(is_hidden), links.take(~is_hidden)
        self._by_labels = defaultdict[tuple[str, ...], list[str]](list)

    def announce(self, keys: list[str]) -> None:
        """Note the new nodes and the `keys` that they will get, in case the import is cut short."""
        for part in batches(self.new):
            staging.announce(self._database, self._revision.uris.take(part).to_pylist(), keys)

    def run(self, additions: Additions | None, *, is_recorded: bool, through_n10s: bool) -> None:
        """Create the new nodes and links. They stay hidden until `tx` commits.

        If the ontology `is_recorded`, readers know its name already, so even the nodes' lists of
        `ontologies` must wait.
        """
        tx, name = self._tx, self._revision.name
        is_for_n10s = self._hidden_links.has_kind(*(n10s.PREDICATES if through_n10s else ()))
        work = (_NODE_WORK + _LABEL_WORK) * self.new.size + _N10S_WORK * int(is_for_n10s.sum())
        work += _LINK_WORK * (is_for_n10s.size + self.visible_links.size)
        with progress("Importing", work) as self._advance:
            self._create_nodes(additions, {} if is_recorded else {"ontologies": [name]})
            self._link_through_n10s(self._hidden_links.take(is_for_n10s))
            self._link(self._database, self._hidden_links.take(~is_for_n10s))
            self._link(tx, self.visible_links)
            for labels, elements in self._by_labels.items():
                for batch in batches(elements):
                    tx.run("staging/publish", rows=batch, labels=labels)
                    if is_recorded:
                        tx.run("staging/enrol", rows=batch, ontology=name)
                    self._advance(_LABEL_WORK * len(batch))
        tx.run("staging/close")

    def _create_nodes(self, additions: Additions | None, common: Properties) -> None:
        """Create the nodes in several threads.

        Links cannot be made so: any change to one locks both its nodes, and would deadlock.
        """
        revision = self._revision

        def create(numbers: Indices) -> list[tuple[str, ...]]:
            rows, label_sets = [], []
            described = zip(
                rows_of(numbers, revision.uris.take(numbers)),
                revision.descriptions(numbers),
                strict=True,
            )
            for (number, uri), (labels, properties) in described:
                more_labels, more = additions(number, properties) if additions else ((), {})
                rows.append({"uri": uri, **properties, **common, **more})
                label_sets.append((*labels, *more_labels))
            revision.elements[numbers] = self._database.run("staging/create", rows=rows)[0]["rows"]
            return label_sets

        parts = list(batches(self.new, min(BATCH_ROWS // 2, self.new.size // _WRITERS + 1)))
        pool = ThreadPoolExecutor(_WRITERS)
        try:
            for numbers, label_sets in zip(parts, pool.map(create, parts), strict=True):
                for labels, element in zip(label_sets, revision.elements[numbers], strict=True):
                    self._by_labels[labels].append(element)
                self._advance(_NODE_WORK * len(numbers))
        finally:
            # Waits for the batches under way, which must not outlast the store's lock.
            pool.shutdown(cancel_futures=True)

    def _link_through_n10s(self, links: Links) -> None:
        revision = self._revision
        for part in map(links.take, slices(links.size, BATCH_ROWS)):
            n10s.import_links(self._tx, list(revision.ontology.link_rows(part, revision.uris)))
            sources = revision.elements[np.unique(part.sources)].tolist()
            self._database.run("staging/claim_links", rows=sources, ontology=revision.name)
            self._advance((_N10S_WORK + _LINK_WORK) * part.size)

    def _link(self, tx: Transaction, links: Links) -> None:
        revision = self._revision
        for kind in sorted({form.kind for form in links.forms}):
            of_kind, link_type = links.of_kind(kind), revision.describer.names[kind]
            for part in map(of_kind.take, slices(of_kind.size, BATCH_ROWS)):
                ends = revision.elements[part.sources], revision.elements[part.targets]
                properties = map(link_properties, revision.ontology.link_rows(part))
                rows = list(zip(*ends, properties, strict=True))
                tx.run("links/create", rows=rows, type=link_type, ontology=revision.name)
                self._advance(_LINK_WORK * part.size)
