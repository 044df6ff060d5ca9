"""Unpacking a page of the plugin's Projection: the ordinary classes, and all the links."""

from binascii import a2b_base64
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from flowcluster.arrays import Longs
from ontopart._util.columns import STRING, Strings, strings
from ontopart.database.layout.assignments import KEYS
from ontopart.database.layout.descriptions import check_weight
from ontopart.database.layout.nodes import Nodes
from ontopart.model.fragments import Fragment
from ontopart.model.rows import ID_FIELDS
from ontopart.model.tables import Flag, LinkForm, Links, TextForm, Texts
from ontopart.model.vocabulary import node_name

_FIELDS = {key: field for field, (_, key) in ID_FIELDS.items()}


def unpack(
    columns: dict[str, Any], kind_of_type: Mapping[str, str], *, is_plain_graph: bool
) -> tuple[Fragment, Nodes]:
    """Return a page's ordinary classes with all its links, and the nodes of those classes."""
    uris, elements = _texts(columns["uris"]), _texts(columns["elements"])
    ids = strings(map(node_name, uris.to_pylist())) if is_plain_graph else uris
    flags = np.zeros(len(ids), np.uint16)
    flags[: len(elements)] = Flag.CLASS
    flags[_numbers(columns["obsolete"])] |= Flag.OBSOLETE
    if columns["whole"]:
        flags[: len(elements)] |= Flag.DECLARED
        flags[_numbers(columns["undeclared"])] ^= Flag.DECLARED
        flags[_numbers(columns["concepts"])] |= Flag.CONCEPT
    owners, form_of = _numbers(columns["textOwners"]).reshape(-1, 2).T
    forms = [TextForm(_FIELDS.get(key, key), *rest) for key, *rest in columns["textForms"]]
    texts = Texts(owners, _texts(columns["texts"]), form_of, forms)
    values = _numbers(columns["values"]).reshape(-1, len(KEYS))
    fragment = Fragment(ids, flags, texts, _links(columns, uris, kind_of_type))
    return fragment, Nodes(ids[: len(elements)], elements, values, {})


def _links(columns: dict[str, Any], uris: Strings, kind_of_type: Mapping[str, str]) -> Links:
    sources, targets, form_of = _numbers(columns["links"]).reshape(-1, 3).T
    first = np.unique(form_of, return_index=True)[1]
    examples = (uris.take(end[first]).to_pylist() for end in (sources, targets))
    weights, forms = [], []
    for *ends, (link_type, *details, weight) in zip(*examples, columns["forms"], strict=True):
        if kind := kind_of_type.get(link_type, ""):
            check_weight(ends[0], ends[1], weight)
        weights.append(weight if kind else None)
        forms.append(LinkForm(kind, *details))
    links = Links(sources, targets, np.array(weights, float)[form_of], form_of, forms)
    return links.take(~links.has_kind(""))


def _bytes(packed: bytes | str) -> bytes:
    """Return bytes as they are over Bolt, or decode the Base64 of the engine's pipe."""
    return a2b_base64(packed) if isinstance(packed, str) else packed


def _numbers(packed: bytes | str) -> Longs:
    return np.frombuffer(_bytes(packed), "<i8").astype(np.int64)


def _texts(packed: list[bytes | str]) -> Strings:
    offsets, data = _numbers(packed[0]), _bytes(packed[1])
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(STRING, offsets.size - 1, buffers)
