"""From a text in any script to its words, spelt and ordered in one way."""

import re
import sys
import unicodedata
from functools import cache
from typing import TypeAlias

Words: TypeAlias = tuple[str, ...]

MOST_WORDS = 32
# Random numbers below this stand for words. The sum for a whole name then fits in 63 bits.
RANDOM_BOUND = 1 << 56
# Scripts that put no space between words: Thai to Lao, Myanmar, Khmer, kana and Han.
_UNSPACED = re.compile("([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff])")
_ACCENTS = re.compile("[\u0300-\u036f]")
_GREEK_RUN = re.compile("[\u03b1-\u03c9]+")
# A sign, as in Ca(2+), CD4- or -5, is part of what is named. The hyphen of "pre- and" is none.
_SIGN = r"\+|-(?:(?=[),;/\s]|$)(?<=[\w(]-)(?!(?<=[a-z]{2}-) (?:and|or)\b)|(?<![^\s(]-)(?=\d))"
_PLAIN_WORDS = re.compile(rf"[a-z]+|\d+|{_SIGN}")
_SIGNS_AND_NUMBERS = re.compile(rf"\d+|{_SIGN}")
_HUMPS = re.compile(r"[A-Z](?:(?<=[a-z]{2}.)|(?<=[A-Z].)(?=[a-z]{2}))")
_ENDINGS = re.compile(r"['\u2019snrt](?:(?<=\w['\u2019])s|(?<=\d.)[tdh](?<=st|nd|rd|th))\b")

_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx".split()
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_NUMERALS = {
    word: str(number)
    for series in (_ROMAN, _ORDINALS.split())
    for number, word in enumerate(series, 1)
}
# Only after these is X a number: the X chromosome is not the tenth.
_COUNTED = frozenset("class complex factor grade group nerve phase stage type".split())
_LITTLE = frozenset(("of", "the", "has", "is"))
_SPECIAL = _LITTLE.union(_NUMERALS)


def words_of(text: str) -> Words:
    """Split a text into words in lower case, without accents and punctuation."""
    text = _ENDINGS.sub("", (text if text.islower() else _HUMPS.sub(r" \g<0>", text)).casefold())
    if text.isascii():
        return tuple(map(sys.intern, _PLAIN_WORDS.findall(text)[:MOST_WORDS]))
    text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold().replace("\u2212", "-")
    # A text that is all in Greek has words, not symbols.
    if re.search("[a-z]", text):
        text = _GREEK_RUN.sub(lambda run: _spell_greek(run[0]), text)
    text = _SIGNS_AND_NUMBERS.sub(lambda found: f" {found[0].replace('-', chr(0x2212))} ", text)
    # Unlike \w, this keeps the vowel signs of Indic scripts.
    kept = (
        character if unicodedata.category(character)[0] in "LMN" or character in "+\u2212" else " "
        for character in text
    )
    return tuple(_UNSPACED.sub(r" \1 ", "".join(kept)).replace("\u2212", "-").split()[:MOST_WORDS])


@cache
def _spell_greek(letters: str) -> str:
    names = (unicodedata.name(letter).split()[-1].lower() for letter in letters)
    return f" {' '.join(names).replace('lamda', 'lambda')} " if len(letters) <= 2 else letters


def name_of(text: str) -> Words:
    """Return a name's words with its head last.

    So "transport of water" and "transport, water" are both "water transport".
    """
    if text.count(", ") == 1:
        head, _, rest = text.partition(", ")
        return (_in_order(words_of(rest), is_first=False) + _in_order(words_of(head)))[:MOST_WORDS]
    return _in_order(words_of(text))


def _in_order(words: Words, *, is_first: bool = True) -> Words:
    if _SPECIAL.isdisjoint(words):
        return words
    parts, last = [list[str]()], len(words) - 1
    for place, word in enumerate(words):
        before = words[place - 1] if place else ""
        # The last word stays: "part of" is not "has part", and vitamin A is not any vitamin.
        if place < last and word == "of":
            parts.insert(0, [])
        elif place < last and (word in _LITTLE or (word in ("a", "an") and before in _LITTLE)):
            continue
        elif (word == "x" and before not in _COUNTED) or (word in "iv" and is_first and not before):
            parts[0].append(_NUMERALS[word] if word == "iv" else word)
        else:
            parts[0].append(_NUMERALS.get(word, word))
    return tuple(word for part in parts for word in part)


def key_of(words: Words) -> str:
    """Return a text that is the same for names that differ only in spacing."""
    return "".join([f"{word} " if word.isdigit() else word for word in words])
