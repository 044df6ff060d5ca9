"""Finding the columns that are the levels of a hierarchy, by their headings or their cells."""

import re
from itertools import groupby, product

from ontopart.formats.hierarchies.paths import lists_each_class, repeat_leading_blanks
from ontopart.formats.tables.contents import Column
from ontopart.formats.tables.delimited import mostly
from ontopart.formats.tables.layouts import KEY, Roles

_RANKS = "domain superkingdom kingdom phylum division class order family tribe genus species"
_RANK = re.compile(rf"(?:sub|super|infra)?(?:{_RANKS.replace(' ', '|')})")
_NAME = "(?:name|label|title|preferredterm|term|description|desc|newscode)"
_LEVEL = re.compile(rf"(?:\w*(?:level|tier|category)|lvl|l|rank|cat|depth)0*(\d{{1,3}}){_NAME}?")
_NESTED = re.compile(r"(?:main|top)?((?:sub)*)(?:category|topic|group|class|type)")
_LEAST_RANKS = _LEAST_STAIRS = 3


def find_headed_levels(names: list[str]) -> Roles | None:
    """Find the columns that are headed as levels, from the top down, and any ids beside them."""
    if not (levels := _order_headings(names)):
        return None
    keyed = {_stem(name): place for place, name in enumerate(names) if re.search(f"{KEY}$", name)}
    ids = [keyed.get(_stem(names[level]), level) for level in levels]
    return {"level": levels} | ({"level_id": ids} if set(ids).isdisjoint(levels) else {})


def find_level_pairs(names: list[str], columns: list[Column]) -> Roles | None:
    """Find pairs of a code and a name, of which each lies within the one before."""
    stems = [*map(_stem, names), *[""] * len(columns)]

    def are_namesakes(code: int, name: int) -> bool:
        return stems[code] == stems[name] != ""

    codes = [place for place, column in enumerate(columns) if column.has_codes]
    texts = [place for place, column in enumerate(columns) if column.has_names]
    # Where no code recurs, as under merged cells, the blanks stand for the codes above them.
    if not any(columns[place].has_repeats for place in codes):
        columns = _fill_down(columns)

    def misfit(pair: tuple[int, int]) -> tuple[bool, int, int, bool]:
        # A code stands between two names, and its own is the one with as many values.
        code, name = pair
        surplus = abs(len(columns[code].values) - len(columns[name].values))
        return not are_namesakes(code, name), abs(name - code), surplus, name < code

    name_of: dict[int, int] = {}
    for code, name in sorted(product(codes, texts), key=misfit):
        is_free = code not in name_of and name not in name_of.values()
        if is_free and (are_namesakes(code, name) or _is_name_of(columns, code, name)):
            name_of[code] = name
    # Only its headings can show that a column with one value, or with no more, is a level.
    sure = [code for code, name in name_of.items() if are_namesakes(code, name)]
    chain = find_nested(columns, list(name_of), sure)
    if len({len(columns[code].values) for code in chain}) < 2:
        return None
    # Levels put rows into groups, and some name tells the rows apart.
    does_group = chain[0] in sure or columns[chain[0]].has_repeats
    if not (does_group and any(columns[place].is_varied for place in [*chain, *texts])):
        return None
    return {"level": [name_of[code] for code in chain], "level_id": chain}


def _is_name_of(columns: list[Column], code: int, name: int) -> bool:
    """Tell whether a column stands beside some codes, and gives most a name of their own."""
    codes, names = columns[code], columns[name]
    has_enough = 2 * len(names.values) > len(codes.values)
    return abs(name - code) == 1 and has_enough and codes.determines(names)


def _fill_down(columns: list[Column]) -> list[Column]:
    """Repeat each cell in the blanks below it, until one of a column with more blanks is filled."""
    order = sorted(range(len(columns)), key=lambda place: -columns[place].cells.count(""))
    rows = repeat_leading_blanks(zip(*(columns[place].cells for place in order), strict=True))
    filled = dict(zip(order, map(Column, zip(*rows, strict=True)), strict=False))
    return [filled.get(place, column) for place, column in enumerate(columns)]


def find_nested(columns: list[Column], places: list[int], sure: list[int]) -> list[int]:
    """Return the longest run of those columns in which each divides the one before further."""
    # A lower level has more values, or else more blanks where some branches end above it.
    depths = {at: (columns[at].cells.count(""), len(columns[at].values)) for at in places}

    def divides(lower: int, upper: int) -> bool:
        # Two names of one thing, such as a short and a long one, are no levels.
        are_twins = columns[upper].is_varied and columns[upper].determines(columns[lower])
        return depths[upper] < depths[lower] and not are_twins

    chains: list[list[int]] = []
    for place in sorted(places, key=lambda place: (depths[place], place)):
        column = columns[place]
        above = [
            chain
            for chain in chains
            if (place in sure or divides(place, chain[-1]))
            and column.determines(columns[chain[-1]])
        ]
        if place in sure or (len(column.values) > 1 and column.is_filled):
            chains.append([*max(above, key=len, default=[]), place])
    return max(chains, key=len, default=[])


def find_stairs(columns: list[Column]) -> Roles | None:
    """Find levels by their blanks, where each class has a row that ends at its own level."""
    runs = groupby(range(len(columns)), key=lambda place: not all(columns[place].cells))
    levels = next((list(run) for has_blanks, run in runs if has_blanks), [])
    if levels and levels[0] and not columns[levels[0] - 1].is_varied:
        levels.insert(0, levels[0] - 1)
    rows = repeat_leading_blanks(zip(*(columns[place].cells for place in levels), strict=True))
    paths = [tuple(filter(None, row)) for row in rows]
    return {"level": levels} if len(levels) >= _LEAST_STAIRS and lists_each_class(paths) else None


def find_tiers(names: list[str], columns: list[Column]) -> list[int]:
    """Find the levels that hold a class's own name: by their headings, or one in each row."""
    if headed := find_headed_levels(names):
        return headed["level"]
    tiers, named_rows = list[int](), set[int]()
    for place, column in enumerate(columns):
        if column.has_names:
            rows = {row for row, cell in enumerate(column.cells) if cell}
            # A column of notes stands beside names, and a tier only where the others are blank.
            if mostly(row not in named_rows for row in rows):
                tiers.append(place)
                named_rows |= rows
    return tiers if tiers[1:] else []


def _stem(name: str) -> str:
    return re.sub(f"(?:{KEY}|{_NAME})$", "", name)


def _order_headings(names: list[str]) -> list[int]:
    """Return the places of numbered levels, of subcategories or of a taxonomy's ranks."""
    for pattern, depth_of in ((_LEVEL, int), (_NESTED, len)):
        found = {place: pattern.fullmatch(name) for place, name in enumerate(names)}
        depths = [(depth_of(match[1]), place) for place, match in found.items() if match]
        if len(depths) == len(dict(depths)) > 1:
            return [place for _, place in sorted(depths)]
    ranks = [place for place, name in enumerate(names) if _RANK.fullmatch(name)]
    if len(ranks) < _LEAST_RANKS:
        return []
    first, last = (re.sub("^(sub|infra)", "", names[ranks[end]]) for end in (0, -1))
    return ranks[::-1] if _RANKS.find(first) > _RANKS.find(last) >= 0 else ranks
