"""Every layout that a table can have, with its roles and their usual headings."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from ontopart._util.progress import log
from ontopart.formats.omissions import Omissions
from ontopart.formats.tables.contents import has_usual_heading
from ontopart.formats.tables.delimited import NUMBER, Delimited, Table, bare
from ontopart.model.ontology import Reading

# By role, the places of its columns.
Roles: TypeAlias = dict[str, list[int]]
# Any other role has one column.
ROLES_OF_SEVERAL = ("parent", "children", "level", "level_id", "synonym", "definition")
# A CURIE, an OBO id or an IRI.
IDENTIFIER = re.compile(r"[A-Za-z]+[:_]\w*\d\w*|\w+://\S+")


class Layout(NamedTuple):
    """A kind of table."""

    name: str
    required: str
    """The roles that a header must have to fit it, parted by blanks."""
    headings: Mapping[str, str]
    """The patterns for each role's headings as `bare` spells them, parted by blanks.

    Earlier roles choose first, and a role takes the first of its patterns that any heading fits.
    """


KEY = "(?:id|identifier|code|iri|uri|curie|key)"
_THING = "(?:term|class|concept|category|node|taxon|topic|item|type)"
_ABOVE = f"(?:has|direct)?(?:parents?|broader|super{_THING}e?s?|subclassof|isa|childof|bt)"
_END = "(?:node|vertex|protein|gene|interactor|id|name|term|class)"
_OF_A_CLASS = {
    "synonym": r"\w*(?:synonyms?|altlabels?|alias(?:es)?|alternati?v?e(?:name|label|term)s?)\w*"
    "|uf|usedfor",
    "definition": "(?:skos|term)?(?:definitions?|def) descriptions?|desc|scopenote",
    "obsolete": "(?:is|owl)?(?:obsolete|deprecated)",
    "id": rf"id {_THING}{KEY} {KEY}|accession|notation|descriptorui \w+{KEY}",
    "label": r"(?:skos)?pref(?:erred)?(?:label|name|term)(?:[a-z]{2})? (?:rdfs)?label name|title "
    rf"\w+(?:label|name|title)|(?:label|name)\w\w {_THING}|child|narrower|subclass "
    r"\w*(?:name|label|title)\w*",
}

# Levels, paths and codes add their own columns to this, since no one heading marks them.
HIERARCHY = Layout("a hierarchy", "", _OF_A_CLASS)
OUTLINE = Layout("an outline", "", _OF_A_CLASS)
PARENTS = Layout(
    "a hierarchy",
    "parent",
    {
        "parent": rf"(?:has|direct)?(?:parent\w*?|broader\w*?|super{_THING}|subclassof|isa){KEY}"
        rf"s?\d*|pid {_ABOVE}(?:{_THING}e?s?)?\d* {_ABOVE}(?:{_THING}e?s?)?(?:name|label)s?\d*",
        "parent_label": f"{_ABOVE}(?:name|label)",
        **_OF_A_CLASS,
    },
)
CHILDREN = Layout(
    "a hierarchy", "children id", {"children": r"(?:has)?(?:narrower|children|subclasses)\w*"}
    | _OF_A_CLASS,
)  # fmt: skip
EDGES = Layout(
    "an edge list",
    "source target",
    {
        "source": f"(?:source|src|from|start|subject|child|head){_END}?|{_END}[1a]|qseqid"
        r"|stringida|ids?interactora|startid\w+",
        "target": f"(?:target|dst|dest|to|end|object|parent|tail){_END}?|{_END}[2b]|sseqid"
        r"|stringidb|ids?interactorb|endid\w+",
        "weight": "combinedscore .*(?:weight|score)|value|strength|confidence|similarity evalue",
        "source_label": "(?:source|from|start|subject)label|preferrednamea",
        "target_label": "(?:target|to|end|object)label|preferrednameb",
    },
)
KGX_EDGES = Layout(
    "KGX",
    "source relation target",
    {"source": "subject", "relation": "predicate", "target": "object", "negated": "negated"},
)
KGX_NODES = Layout(
    "KGX",
    "id category",
    {"id": "id", "category": "category", "label": "name", "synonym": "synonym"}
    | {"definition": "description", "obsolete": "deprecated"},
)
BIOGRID = Layout(
    "BioGRID",
    "source target",
    {"source": "biogrididinteractora", "target": "biogrididinteractorb", "score": "score"}
    | {"source_label": "officialsymbolinteractora", "source_name": "systematicnameinteractora"}
    | {"target_label": "officialsymbolinteractorb", "target_name": "systematicnameinteractorb"},
)
RF2 = Layout(
    "SNOMED CT's RF2",
    "id time active module",
    {"id": "id", "time": "effectivetime", "active": "active", "module": "moduleid"}
    | {"source": "sourceid", "target": "destinationid", "type": "typeid"}
    | {"characteristic": "characteristictypeid", "concept": "conceptid", "term": "term"}
    | {"language": "languagecode", "description": "referencedcomponentid"}
    | {"acceptability": "acceptabilityid"},
)
TERMS = Layout(
    "a list of terms", "term", {"term": r"\w*(?:id|iri|curie|term|label|name|class|accession)s?"}
)
ANNOTATIONS = Layout(
    "annotations",
    "item term",
    {
        "item": "item (?:ncbi|db)?(?:item|query|database|gene|protein|disease|patient|sample"
        "|product|document|subject)s?(?:id|symbol|code)?|sku",
        "term": "(?:term|class|concept|category|phenotype|hpo?|go|object)s?(?:id|iri|curie|code)?",
        "qualifier": "qualifiers?|negat(?:ed|ion)|not|excluded",
    },
)
GROUPS = Layout(
    "known groups",
    "member group",
    {
        "member": "id iri node member protein gene orf",
        "group": "cluster group complex community module category",
    },
)
VERDICTS = Layout(
    "SSSOM",
    "subject",
    {"subject": "subjectid", "predicate": "predicateid", "object": "objectid"}
    | {"modifier": "predicatemodifier", "agreement": "revieweragreement"}
    | {"subject_source": "subjectsource", "object_source": "objectsource"},
)
# The second of each pair of headings is what a Cypher query returns.
SAVED_PARTITION = Layout(
    "a saved partition",
    "id cluster",
    {"id": "id uri", "cluster": "cluster clusterid", "attractor": "attractor isattractor"}
    | {role: role for role in ("label", "subcluster", "pinned")},
)
_INDEX_COLUMNS = "cluster label size kind attractor terms"
EXPORT_INDEX = Layout(
    "the index of an export",
    _INDEX_COLUMNS,
    {role: role for role in _INDEX_COLUMNS.split()} | {"file": "file"},
)


class Fit(NamedTuple):
    """A table, with the role that a layout gives each of its columns."""

    table: Table
    layout: Layout
    roles: Roles

    @property
    def reading(self) -> Reading:
        """The layout's name and each column's role, as users are told them."""
        role_of = {place: role for role, places in self.roles.items() for place in places}
        places = range(self.table.width)
        columns = ((self.table.heading_of(place), role_of.get(place)) for place in places)
        return Reading(self.layout.name, tuple(columns))

    def announce(self) -> None:
        """Say in one line how the table is read."""
        log.info("%s: read as %s", self.table.document.name, self.reading)

    def records(self, omissions: Omissions, width: int = 0) -> Iterator[tuple[int, dict[str, str]]]:
        """Yield each row's line, and its cells by role. A role with no column has a blank.

        A row may have no more cells than the header, or than `width`.
        """
        blank = dict.fromkeys(self.layout.headings, "")
        for line, cells in self.table.tolerant().rows(omissions, width):
            yield line, blank | {role: cells[places[0]] for role, places in self.roles.items()}


def assign_roles(layout: Layout, names: list[str], given: Roles | None = None) -> Roles:
    """Give a layout's roles to the columns with those bare headings. The `given` ones stand."""
    roles = dict(given or {})
    for role, patterns in layout.headings.items():
        free = sorted(set(range(len(names))).difference(*roles.values()))
        for pattern in patterns.split():
            if places := [place for place in free if re.fullmatch(pattern, names[place])]:
                roles.setdefault(role, places)
    return roles


def fit_layout(table: Table, layout: Layout, given: Roles | None = None) -> Fit | None:
    """Return a table with its roles, if its header has all that a layout requires."""
    roles = assign_roles(layout, table.names, given)
    return Fit(table, layout, roles) if roles.keys() >= set(layout.required.split()) else None


def find_layout(ways: Iterable[Delimited], layout: Layout) -> Fit | None:
    """Return the first table, by any of the ways to split a text, whose header fits a layout."""
    fits = (fit_layout(table, layout) for way in ways for table in way.headers())
    return next(filter(None, fits), None)


def is_heading(text: str, layout: Layout, *roles: str) -> bool:
    """Tell whether a text is a usual heading of those roles in a layout, or of any of its roles."""
    patterns = (each for role in roles or layout.headings for each in layout.headings[role].split())
    return any(re.fullmatch(pattern, bare(text)) for pattern in patterns)


def find_header_above(way: Delimited, layout: Layout, known: Collection[str]) -> Table:
    """Return a table whose cells name classes, as the `known` ones do, below any header it has."""
    if way.document.is_frame and way.sample:
        return Table(way, *way.sample[0])
    naming = (
        line for line, cells in way.sample if cells[1:] and any(cell in known for cell in cells)
    )
    first, width = next(naming, None), Table(way).width

    def is_headed(table: Table) -> bool:
        return any(is_heading(heading, layout) for heading in table.headings)

    def is_data(table: Table) -> bool:
        # A heading such as log10_p looks like an id, but has no ids below it.
        pairs = (pair for row in table.sample for pair in zip(table.headings, row, strict=False))
        has_id = any(all(map(IDENTIFIER.fullmatch, pair)) for pair in pairs) or any(
            IDENTIFIER.fullmatch(cell) and cell in known for cell in table.headings
        )
        has_number = any(map(NUMBER.fullmatch, table.headings))
        return has_id or (has_number and not has_usual_heading(table))

    above = (Table(way, *row) for row in way.sample if row.cells[1:] and row.line < (first or 0))
    headers = [
        table
        for table in (*way.headers(), *above)
        if not is_data(table)
        and (first is None or table.line < first or (table.line == first and is_headed(table)))
    ]
    # Settings may stand above the header, as PANTHER writes them.
    table = max(
        headers,
        key=lambda table: (len(table.headings) + 1 >= width, is_headed(table), len(table.headings)),
        default=Table(way),
    ).tolerant()
    # R leaves out the heading of its row names.
    is_short = {len(cells) for cells in table.sample} == {len(table.headings) + 1}
    if table.line and is_short and not table.blank_last_headings:
        return replace(table, headings=["", *table.headings])
    return table
