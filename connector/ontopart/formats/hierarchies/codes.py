"""Codes that begin with their parent's code, as in ICD-10, NAICS or MeSH's tree numbers."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

from ontopart.formats.tables.contents import Column
from ontopart.formats.tables.delimited import CODE, NUMBER, mostly
from ontopart.formats.tables.layouts import Roles

# What fills a code up to its length, as in EC's 1.1.-.- and MSC's 03Bxx, and CPV's check digit.
_FILLING = re.compile(r"(?<=\w)(?:[.-]+|xx+|-XX|(?: 00)+)$|(?<=^\d{8})-\d$")
_RANGE = re.compile(r"(\w*\d\w*) ?[-\u2013] ?(\w*\d\w*)")
_TREE_NUMBER = re.compile(r"[A-Z]\d\d(?:\.\d{3})*")
_LAST_NUMBER = re.compile(r"(.*?)(\d{1,18})")
_LETTER_AND_DIGIT = re.compile(r"[A-Z]\d")
# Serial numbers fill at least this share of their range, and codes that stand in order less.
_SERIAL_DENSITY, _SERIAL_DENSITY_IN_ORDER = 0.2, 0.8
_MOST_OF_THREE_DIGITS = 600
# One serial number in a hundred ends in 00, and far more of the codes that zeros pad.
_PADDED_SHARE = 0.04
# Each is tried for each code that has no parent. ICD-10 has 300.
_MOST_RANGES = 2000


def find_codes(names: list[str], columns: list[Column]) -> Roles | None:
    """Find the column in which most codes begin with another, alone or with names beside it."""
    named = [place for place, each in enumerate(columns) if each.has_names and each.is_varied]
    nested = {}
    for place, column in enumerate(columns):
        if not (column.has_codes and column.is_varied):
            continue
        # Numbers after the names are rather prices or scores.
        is_headed = re.search("code|number|notation", "".join(names[place : place + 1]))
        is_amount = place > min(named, default=place) and mostly(
            map(NUMBER.fullmatch, column.values)
        )
        is_key = any(column.determines(columns[at]) for at in named) or len(columns) == 1
        if is_key and (is_headed or not is_amount):
            codes = dict.fromkeys(filter(CODE.fullmatch, chain(*map(split_codes, column.cells))))
            nested[place] = _count_nested(list(codes))
    return {"code": [max(nested, key=nested.__getitem__)]} if any(nested.values()) else None


def split_codes(cell: str) -> list[str]:
    """Return the codes in a cell, which has one for each place where its class stands."""
    return re.split(r" ?[|;] ?", cell)


def are_tree_numbers(cells: Iterable[str]) -> bool:
    """Tell whether codes are MeSH's kind, of which a class with several parents has several."""
    codes = [code for cell in cells if cell for code in split_codes(cell)]
    return mostly(map(_TREE_NUMBER.fullmatch, codes)) and any("." in code for code in codes)


def find_parents(codes: Sequence[str]) -> dict[str, str]:
    """Return the parent of each code that has one. The codes are in the order of their rows.

    It is the longest code that it begins with, or else the narrowest range that holds it, as
    31-33 holds 311, or else the last section above it, as A stands above 01.
    """
    sections = _find_sections(codes)
    parents = _find_nesting([code for code in codes if code not in sections])
    # Sections that stand together, as in a table sorted by level, head nothing.
    if not any(one in sections and other in sections for one, other in pairwise(codes)):
        section = None
        for code in codes:
            if code in sections:
                section = code
            elif section:
                parents.setdefault(code, section)
    return parents


def _count_nested(codes: list[str]) -> int:
    """Count the codes that begin with another, or return 0 if chance could explain them."""
    sections = _find_sections(codes)
    codes = [code for code in codes if code not in sections]
    is_padded = len(set(map(len, codes))) == 1 and not any(code[-1] in ".-xX" for code in codes)
    zeros = sum(bool(re.search(r"00(?:-\d)?$", code)) for code in codes)
    numbers = _as_numbers(codes)
    if _are_serial(codes, numbers) or (is_padded and zeros < _PADDED_SHARE * len(codes)):
        return 0
    parents = _find_nesting(codes)
    if numbers and not is_padded:
        # Among ids such as NCBI's, 9606 begins with 9 too. A code's parent is just one level up.
        level_of = {length: at for at, length in enumerate(sorted(set(map(len, codes))))}
        nested = sum(level_of[len(one)] == level_of[len(up)] + 1 for one, up in parents.items())
    else:
        nested = len(parents)
    # A fifth will do where upper codes are sections or, as in ICD's lists, often absent. Half is
    # needed of codes that differ in form, or the gene ABCA10 would be below ABCA1.
    is_like_icd = not numbers and mostly(map(_LETTER_AND_DIGIT.match, codes))
    has_sections = sections and mostly(code[0].isdigit() for code in codes)
    return nested if (5 if is_like_icd or has_sections else 2) * nested >= len(codes) else 0


def _as_numbers(codes: list[str]) -> list[int]:
    """Return the codes' numbers if they differ in nothing else, as Q1 and Q42 do."""
    parts = [found.groups() for code in codes if (found := _LAST_NUMBER.fullmatch(code))]
    is_one_series = 10 * len(parts) > 9 * len(codes) and len({start for start, _ in parts}) == 1
    return [int(number) for _, number in parts] if is_one_series else []


def _are_serial(codes: list[str], numbers: list[int]) -> bool:
    """Tell whether codes merely count the rows, in which case 10 begins with 1 too."""
    if not numbers or len(set(numbers)) < len(numbers):
        return False
    is_in_order = codes == sorted(codes) and len(set(map(len, codes))) > 1
    # A few rows that were added later may have far larger numbers.
    usual = sorted(numbers)[: len(numbers) - len(numbers) // 20]
    density = len(usual) / (usual[-1] - usual[0] + 1)
    least = _SERIAL_DENSITY_IN_ORDER if is_in_order else _SERIAL_DENSITY
    # Ids that later became sparse still began by counting.
    return (
        density >= least or sum(100 <= number < 1000 for number in numbers) > _MOST_OF_THREE_DIGITS
    )


def _find_sections(codes: Sequence[str]) -> set[str]:
    """Return the codes of letters alone, if the other codes do not begin with them."""
    lettered = {code for code in codes if code.isalpha()}
    starts = [re.split(r"[\W\d]", code)[0] for code in codes if code not in lettered]
    return lettered if 2 * sum(start in lettered for start in starts) < len(starts) else set()


def _find_nesting(codes: list[str]) -> dict[str, str]:
    """Return each code's parent by their spelling alone."""
    ranges = _find_ranges(codes)
    stems = _find_stems([code for code in codes if code not in ranges])
    parents = _find_beginnings(stems, splits_numbers=True)
    if _are_whole_numbers(stems, parents):
        parents = _find_beginnings(stems, splits_numbers=False)
    for code in (code for code in codes if code not in parents):
        first, last = ranges.get(code, (code, code))
        for other, (low, high) in ranges.items():
            if other != code and low <= first and last[: len(high)] <= high:
                parents.setdefault(code, other)
    return parents


def _find_ranges(codes: list[str]) -> dict[str, tuple[str, str]]:
    """Return the ends of the codes that are ranges, with each before any that holds it."""
    ends = {code: (found[1], found[2]) for code in codes if (found := _RANGE.fullmatch(code))}
    are_ranges = all(len(low) == len(high) and low <= high for low, high in ends.values())
    if not are_ranges or len(ends) > _MOST_RANGES or any(map(_FILLING.search, codes)):
        return {}
    by_end = sorted(ends.items(), key=lambda item: item[1][1])
    return dict(sorted(by_end, key=lambda item: item[1][0], reverse=True))


def _find_stems(codes: list[str]) -> dict[str, str]:
    """Return each code without what only fills it up: zeros too, if all have one length."""
    stems = {code: _FILLING.sub("", code) for code in codes}
    if len(set(map(len, stems.values()))) != 1:
        return stems
    digits = {code: re.sub(r"\W", "", stem) for code, stem in stems.items()}
    lengths = {code: len(stem.rstrip("0")) for code, stem in digits.items()}
    # UNSPSC takes two digits for each level, and long codes take two for the first.
    step = 2 if 4 * sum(length % 2 for length in lengths.values()) < len(codes) else 1
    least = 2 if len(digits[codes[0]]) > 5 else 1
    return {code: digits[code][: max(n + n % step, least)] for code, n in lengths.items()}


def _find_beginnings(stems: dict[str, str], *, splits_numbers: bool) -> dict[str, str]:
    """Return for each code the other one with the longest stem that its own begins with."""
    code_of, parents = {stem: code for code, stem in reversed(stems.items())}, {}
    for code, stem in stems.items():
        for end in range(len(stem), 0, -1):
            other = code_of.get(stem[:end], code)
            if other != code and (splits_numbers or not _splits_a_number(stem, end)):
                parents[code] = other
                break
    return parents


def _splits_a_number(stem: str, end: int) -> bool:
    return end < len(stem) and stem[end - 1 : end + 1].isdecimal()


def _are_whole_numbers(stems: dict[str, str], parents: dict[str, str]) -> bool:
    """Tell whether 1.10 follows 1.9, as in an outline. In NACE, 10.11 is below 10.1."""
    known, dotted = set(stems.values()), {stem.rpartition(".")[0] for stem in stems.values()} - {""}
    split = {
        stems[code]: stems[parent]
        for code, parent in parents.items()
        if _splits_a_number(stems[code], len(stems[parent]))
    }
    numbers = (found.groups() for stem in split if (found := _LAST_NUMBER.fullmatch(stem)))
    do_count_on = mostly(f"{start}{int(number) - 1}" in known for start, number in numbers)
    return bool(dotted) and (do_count_on or not dotted.isdisjoint(split.values()))
