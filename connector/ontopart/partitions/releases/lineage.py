"""What a partition has from the one that it started from."""

from typing import Any, NamedTuple

from ontopart._util.columns import Mask


class Lineage(NamedTuple):
    is_carried: Mask
    """By cluster, whether its id is that of an earlier one."""
    is_pinned: Mask
    """By class, whether a user chose its cluster."""
    figures: dict[str, Any]
    """How many classes were `added`, `removed`, `moved` and `pinned`, and `fresh_modularity`."""
