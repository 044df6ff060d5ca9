"""The nodes that an ontology's entities came from, and the clusters that they hold now."""

from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple, Self

import numpy as np
import pyarrow as pa

from flowcluster.arrays import Longs
from ontopart._util.columns import Mask, Strings, concatenate, positions, strings
from ontopart.database.layout.assignments import FLAG, ID, KEYS, SUBCLUSTER, assignment_of
from ontopart.database.layout.descriptions import Properties

# In `Nodes.values`: the property is absent, or a user has set it to something of another type.
ABSENT: Final = -(2**63)
_TYPES = (int, bool, int)
CLUSTER_COLUMN, SUBCLUSTER_COLUMN = KEYS.index(ID), KEYS.index(SUBCLUSTER)


class Nodes(NamedTuple):
    """The node of each of some entities, in columns."""

    ids: Strings
    """The ids of the entities."""
    elements: Strings
    """Neo4j's element ids. Null for an entity that has no node."""
    values: Longs
    """A row for each node, with a column for each of KEYS."""
    irregular: dict[str, Properties]
    """The properties of the nodes that `values` does not describe in full, such as shared ones."""

    @classmethod
    def of(cls, rows: Iterable[tuple[str, str, Properties]], ontology: str) -> Self:
        """Collect each entity's id, its element id, and the properties that bear on partitions."""
        ids, elements, values, irregular = [], [], list[object](), {}
        for id_, element, properties in rows:
            ids.append(id_)
            elements.append(element)
            stored = zip(assignment_of(properties, ontology), _TYPES, strict=True)
            numbers = [value if type(value) is kind else ABSENT for value, kind in stored]
            values += numbers
            if len(properties) + numbers.count(ABSENT) != len(KEYS) or "ontologies" in properties:
                irregular[id_] = properties
        table = np.array(values, np.int64).reshape(-1, len(KEYS))
        return cls(strings(ids), strings(elements), table, irregular)

    @classmethod
    def concatenate(cls, parts: Sequence["Nodes"]) -> Self:
        """Put tables of nodes end to end."""
        return cls(
            concatenate(part.ids for part in parts),
            concatenate(part.elements for part in parts),
            np.concatenate([part.values for part in parts]),
            {id_: properties for part in parts for id_, properties in part.irregular.items()},
        )

    def of_each(self, ids: Strings) -> "Nodes":
        """Return the nodes of some ids, in their order."""
        if ids.equals(self.ids):
            return self._replace(ids=ids)
        rows = positions(ids, self.ids)
        values = np.concatenate((self.values, [[ABSENT] * len(KEYS)]))[rows]
        return Nodes(ids, self.elements.take(pa.array(rows, mask=rows < 0)), values, self.irregular)

    @property
    def clusters(self) -> Longs:
        """The cluster id that each node holds, or ABSENT."""
        return self.values[:, CLUSTER_COLUMN]

    @property
    def is_irregular(self) -> Mask:
        """Whether each node is among the `irregular`."""
        return positions(self.ids, strings(self.irregular)) >= 0


def partition_properties(
    ontologies: object, cluster: object, is_attractor: object, subcluster: object = None
) -> Properties:
    """Return the properties that bear on partitions, from the values that a query gave."""
    properties = {} if cluster is None else {ID: cluster, FLAG: is_attractor}
    if subcluster is not None:
        properties[SUBCLUSTER] = subcluster
    return properties | {"ontologies": ontologies} if ontologies else properties
