"""The IRI that each id of an OBO file stands for, both when it is read and when it is exported."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import pyarrow.compute as pc

from ontopart._util.columns import Strings, join_columns, mask, positions, split_once, strings
from ontopart.formats.obo.clauses import Clause, Frame, xrefs_in
from ontopart.formats.owl.rdf import escape_iri
from ontopart.model.vocabulary import OBO, STANDARD_PREFIXES, expand_obo_id

# What the OWL API calls an ontology whose header gives no name.
_UNNAMED = "TEMP"


def ontology_iri(name: str) -> str:
    """Return the IRI of the ontology whose header gives that name."""
    return name if ":" in name else f"{OBO}{name}.owl"


def without_suffix(name: str) -> str:
    """Return an ontology's name without a file's suffix, which HPO's header has by a slip.

    Reading goes by this name. An export keeps the suffix, since the OWL API does.
    """
    return name.removesuffix(".obo").removesuffix(".owl")


def find_shorthands(xrefs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Return the id that each bare relation, such as part_of, stands for.

    That is one of its cross-references, and BFO's or RO's if it has one. `xrefs` has pairs of a
    relation's id and one of them.
    """
    candidates = defaultdict(list)
    for relation, xref in xrefs:
        if ":" in xref and ":" not in relation:
            candidates[relation].append(xref)
    return {
        relation: next((xref for xref in found if xref.startswith(("BFO", "RO:"))), found[0])
        for relation, found in candidates.items()
    }


class IriScheme:
    """How one file's ids become IRIs."""

    def __init__(
        self, names: Sequence[str], id_spaces: Mapping[str, str], shorthands: Mapping[str, str]
    ) -> None:
        """Take the header's `ontology` and `idspace` values, and what `find_shorthands` gave."""
        self.name = names[-1] if names else _UNNAMED
        self.namespace = f"{self.name}#" if ":" in self.name else f"{OBO}{self.name}#"
        self.shorthands = shorthands
        self._prefixes = STANDARD_PREFIXES | dict(id_spaces)

    def iri(self, id_: str) -> str:
        """Return the IRI of an id."""
        full_id = self.shorthands.get(id_, id_)
        if ":" not in full_id:
            return escape_iri(self.namespace + full_id)
        return escape_iri(expand_obo_id(full_id, self._prefixes))

    def iris(self, ids: Strings) -> Strings:
        """Return the IRIs of a column of ids, with the usual ones such as GO:1 done in bulk."""
        prefixes, local_ids = split_once(ids, ":")
        is_usual = mask(pc.match_substring_regex(ids, r"^\w+:\w+$"))
        is_usual &= positions(prefixes, strings(["urn", *self._prefixes])) < 0
        iris = join_columns(OBO, prefixes, "_", local_ids)
        others = strings(map(self.iri, ids.filter(~is_usual).to_pylist()))
        return pc.replace_with_mask(iris, ~is_usual, others) if len(others) else iris


class Identifiers:
    """What an export needs to know of a file's ids: their IRIs, and which relations are special."""

    def __init__(
        self, header: list[Clause], frames: Iterable[Frame], known: Mapping[str, str]
    ) -> None:
        """Take a file's header and stanzas, and the IRIs by id that its reader has given."""
        typedefs = [frame for frame in frames if frame.kind == "Typedef"]
        clauses = [(frame.id, clause) for frame in typedefs for clause in frame.clauses]
        id_spaces = (clause.words for clause in header if clause.tag == "idspace")
        self.scheme = IriScheme(
            names=[clause.text for clause in header if clause.tag == "ontology"],
            id_spaces={words[0]: words[1] for words in id_spaces if len(words) > 1},
            shorthands=find_shorthands(
                (relation, xref.id)
                for relation, clause in clauses
                if clause.tag == "xref"
                for xref in xrefs_in(clause.value)
            ),
        )
        self._iris = dict(known)
        self._flags = {(id_, clause.tag) for id_, clause in clauses if clause.value == "true"}

    def iri(self, id_: str) -> str:
        """Return the IRI of an id."""
        if id_ not in self._iris:
            self._iris[id_] = self.scheme.iri(id_)
        return self._iris[id_]

    def is_metadata(self, relation: str) -> bool:
        """Tell whether a relation is an annotation property."""
        return (relation, "is_metadata_tag") in self._flags

    def is_class_level(self, relation: str) -> bool:
        """Tell whether a relation holds between classes themselves, and not their instances."""
        return (relation, "is_class_level") in self._flags
