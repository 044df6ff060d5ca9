"""Writing an import's new nodes ahead of its transaction, where no reader of classes sees them.

n10s commits on its own, so a rollback would not undo its work. Instead a new node stays a bare
:Resource, in no ontology, until the import's transaction labels it. Its uri is noted beforehand,
so that the next writer can sweep it away if that never happens.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain

from ontopart._util.progress import progress
from ontopart.database.client.transaction import BATCH_ROWS, Transaction, batches, run_batched
from ontopart.database.ingest import n10s
from ontopart.database.layout.descriptions import Description, link_properties
from ontopart.database.layout.names import Names
from ontopart.model.ontology import Link

_WRITERS = 3


def sweep(database: Transaction) -> None:
    """Call only while holding the store's lock."""
    if not database.run("staging/abandoned"):
        return
    n10s.wait_for_imports(database)
    while database.run("staging/sweep"):
        pass


def stage(
    database: Transaction,
    tx: Transaction,
    ontology: str,
    nodes: Mapping[str, Description],
    links: Sequence[Link],
    names: Names,
    *,
    through_n10s: bool,
) -> dict[str, str]:
    """Write new nodes and the links among them. They show when `tx` commits.

    `database` commits each query on its own. Returns each node's element id by its uri.
    """
    kinds = n10s.PREDICATES if through_n10s else {}
    for_n10s = sorted(link for link in links if link.kind in kinds)
    run_batched(database, "staging/announce", list(nodes))
    with progress("Importing", 2 * len(nodes) + len(links)) as advance:
        for batch in batches(for_n10s):
            n10s.import_links(tx, batch)
            advance(len(batch))
        rows = [(uri, description.properties) for uri, description in nodes.items()]
        ids = _describe(database, rows, advance)
        run_batched(database, "staging/claim_links", list(ids.values()), ontology=ontology)
        others = (link for link in links if link.kind not in kinds)
        create_links(database, ontology, others, ids, names, advance)

        by_labels = defaultdict(list)
        for uri, description in nodes.items():
            by_labels[tuple(description.labels)].append(ids[uri])
        for labels, group in by_labels.items():
            run_batched(tx, "staging/publish", group, advance, labels=labels, ontology=ontology)
    tx.run("staging/close")
    return ids


def _describe(
    database: Transaction, rows: Sequence[object], advance: Callable[[int], object]
) -> dict[str, str]:
    """Side by side. Links cannot be: any change to one locks both its nodes, and deadlocks."""
    write = partial(run_batched, database, "staging/describe")
    size = min(BATCH_ROWS // 2, len(rows) // _WRITERS + 1)
    pool = ThreadPoolExecutor(_WRITERS)
    try:
        written = pool.map(lambda batch: write(batch, advance), batches(rows, size))
        return dict(chain.from_iterable(written))
    finally:
        # Waits for the batches under way, which must not outlast the store's lock.
        pool.shutdown(cancel_futures=True)


def create_links(
    tx: Transaction,
    ontology: str,
    links: Iterable[Link],
    ids: Mapping[str, str],
    names: Names,
    advance: Callable[[int], object] | None = None,
) -> None:
    by_kind = defaultdict(list)
    for link in links:
        by_kind[link.kind].append((ids[link.source], ids[link.target], link_properties(link)))
    for kind, rows in by_kind.items():
        run_batched(tx, "links/create", rows, advance, type=names[kind], ontology=ontology)
