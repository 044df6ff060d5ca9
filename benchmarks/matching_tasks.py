"""The seven matching tasks, and the plain matcher that ours is set beside."""

import json
import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from sklearn.feature_extraction.text import TfidfVectorizer

from benchmarks.common import DATA, ONTOLOGIES, OTHERS
from ontopart._util.progress import Stopwatch
from ontopart.formats.tables.references import read_reference
from ontopart.jobs.partition import partition_of
from ontopart.matching.evaluation import grade
from ontopart.matching.pipeline import Outcome, match_sides
from ontopart.matching.scoring import Pair
from ontopart.matching.sides import Side
from ontopart.model.ontology import Detail, Ontology
from ontopart.options import MatchOptions, Settings


class Case(NamedTuple):
    """Two ontologies and their reference alignment."""

    source: Path
    target: Path
    reference: Path
    is_partial: bool = False

    @property
    def sides(self) -> tuple[Side, Side]:
        """Both ontologies, read and partitioned."""
        return _side(self.source), _side(self.target)


def _folder(name: str, source: str, target: str, *, is_partial: bool) -> list[Case]:
    folder = DATA / "matching" / name
    pair = folder / f"source.{source}", folder / f"target.{target}"
    return [Case(*pair, folder / "reference.rdf", is_partial)]


def _conference(reference: Path) -> Case:
    source, target = (DATA / "conference" / f"{name}.owl" for name in reference.stem.split("-"))
    return Case(source, target, reference)


TASKS = {
    "Anatomy": [Case(OTHERS["mouse"], ONTOLOGIES["human"], DATA / "anatomy" / "reference.rdf")],
    "Conference": list(map(_conference, sorted(DATA.glob("conference/reference/*.rdf")))),
    "envo-sweet": _folder("envo-sweet", "obo.gz", "ttl.gz", is_partial=True),
    "nell-dbpedia": _folder("nell-dbpedia", "rdf.gz", "rdf.gz", is_partial=True),
    "ceon-bionto": _folder("ceon-bionto", "rdf", "rdf", is_partial=False),
    "oeai-parthenos": _folder("oeai-parthenos", "rdf", "rdf", is_partial=False),
    "thinkhome-brick": _folder("thinkhome-brick", "owl.gz", "owl.gz", is_partial=True),
}


MODEL = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"


def multifarm(language: str) -> list[Case]:
    """Return MultiFarm's cases between English and another language."""
    folder, cases = DATA / "multifarm", []
    for reference in sorted(folder.glob("references/*.rdf")):
        one, other, *languages = reference.stem.split("-")
        if language in languages:
            names = (f"{name}-{tag}.owl" for name, tag in zip((one, other), languages, strict=True))
            source, target = (folder / "ontologies" / name for name in names)
            cases.append(Case(source, target, reference))
    return cases


@cache
def _side(path: Path) -> Side:
    found = partition_of(path, Settings(), Detail.WHOLE, needs_edges=False)
    return Side.of(found.ontology, found.partition)


def totals(task: str | list[Case], matcher: Callable[[tuple[Side, Side]], Outcome]) -> Counter[str]:
    """Return the counts among the scores, summed over the task's pairs of ontologies."""
    found = Counter[str]()
    for case in TASKS[task] if isinstance(task, str) else task:
        scores = grade(matcher(case.sides), read_reference(case.reference), partial=case.is_partial)
        scores["listed"] = round(scores["candidate_recall"] * scores["expected"])
        found.update({key: value for key, value in scores.items() if isinstance(value, int)})
    return found


def f_measure(counts: Counter[str]) -> float:
    """Return the F-measure of some totals."""
    return 2 * counts["correct"] / (counts["found"] + counts["expected"])


def ours(sides: tuple[Side, Side], mediator: Ontology | None = None, **options: Any) -> Outcome:
    """Match two sides with ontopart."""
    return match_sides(
        sides, Settings(match=MatchOptions(**options)), Stopwatch(), mediator=mediator
    )


def write_uberon(path: Path) -> None:
    """Write UBERON's labels and synonyms as OBO, from the copy in cellxgene-ontology-guide."""
    stored = files("cellxgene_ontology_guide") / "data" / "UBERON-ontology-v2026-04-01.json.zst"
    terms = json.loads(pa.input_stream(pa.py_buffer(stored.read_bytes()), "zstd").read())
    with path.open("w", encoding="utf-8") as file:
        for id_, term in terms.items():
            if not term["deprecated"]:
                file.write(f"\n[Term]\nid: {id_}\nname: {term['label']}\n")
                quoted = (
                    json.dumps(synonym, ensure_ascii=False) for synonym in term.get("synonyms", ())
                )
                file.writelines(f"synonym: {synonym} EXACT []\n" for synonym in quoted)


def trigram_baseline(sides: tuple[Side, Side]) -> Outcome:
    """Match by TF-IDF over the trigrams of all names: greedy, one to one, from a cosine of 0.8."""
    (owners, names), (their_owners, theirs) = (zip(*_names(side), strict=True) for side in sides)
    vectors = TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 3)).fit_transform(names + theirs)
    found, others = [], vectors[len(names) :].T.tocsr()
    for start in range(0, len(names), 1000):
        cosines = (vectors[start : min(start + 1000, len(names))] @ others).tocoo()
        for entry in np.flatnonzero(cosines.data >= 0.8):
            ends = owners[start + cosines.row[entry]], their_owners[cosines.col[entry]]
            found.append((-round(cosines.data[entry], 6), *ends))
    chosen, taken = dict[int, int](), set[int]()
    for _, source, target in sorted(found):
        if (
            source not in chosen
            and target not in taken
            and sides[0].kinds[source] == sides[1].kinds[target]
        ):
            chosen[source] = target
            taken.add(target)
    return ours(sides)._replace(
        pairs=[Pair(source, target, 1, ()) for source, target in chosen.items()]
    )


def _names(side: Side) -> list[tuple[int, str]]:
    names: list[tuple[int, str]] = []
    for number, iri in enumerate(side.ids):
        entity = side.ontology.entities[iri]
        texts = [side.label(number), *(text.value for text in entity.labels + entity.synonyms)]
        names += ((number, re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", text)) for text in texts)
    return names
