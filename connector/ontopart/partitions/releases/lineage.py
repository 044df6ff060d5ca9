"""What a partition has from the one that it started from."""

from typing import Any, NamedTuple

from ontopart._util.columns import Mask


class Lineage(NamedTuple):
    """Which clusters and classes carry something over, and how much has changed."""

    is_carried: Mask
    """Whether each cluster's id is that of an earlier one."""
    is_pinned: Mask
    """Whether a user chose each class's cluster."""
    figures: dict[str, Any]
    """How many classes were `added`, `removed`, `moved` and `pinned`, and `fresh_modularity`."""
