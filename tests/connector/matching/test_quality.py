"""The figures that the manual gives for the seven tasks."""

import re
import statistics
from functools import cache, partial

import pytest
from benchmarks.matching_tasks import TASKS, f_measure, ours, totals, trigram_baseline, write_uberon

from ontopart.formats import read
from support.data import ROOT, public

# Some of the files lack their imports, or have other faults.
pytestmark = pytest.mark.filterwarnings("ignore::ontopart.OntopartWarning")


@cache
def claimed():
    """By task, the F of the default, of --many --no-repair, of the baseline and with UBERON."""
    page = (ROOT / "docs" / "performance.md").read_text("utf-8").partition("## Matching")[2]
    rows = re.findall(r"(?m)^\| ([\w-]+) \|[\d, ]+((?:\| 0\.\d+ )+)\|$", page)
    return {task: list(map(float, cells.split("|")[1:])) for task, cells in rows}


def test_each_task_scores_what_the_manual_says_and_beats_the_baseline():
    public("matching")
    matchers = ours, partial(ours, many=True, repair=False), trigram_baseline
    found = {task: [f_measure(totals(task, own)) for own in matchers] for task in TASKS}
    for task, (default, _, baseline) in found.items():
        assert found[task] == pytest.approx(claimed()[task][:3], abs=0.01), task
        assert default >= baseline - 0.01, task
    default, many, _ = map(statistics.mean, zip(*found.values(), strict=True))
    assert default >= 0.78
    assert many >= 0.81


def test_anatomy_with_its_bands_candidates_and_a_background(tmp_path):
    public("anatomy")
    counts = totals("Anatomy", ours)
    assert f_measure(counts) >= 0.915
    assert counts["listed"] >= 0.96 * counts["expected"]
    assert counts["sure_correct"] >= 0.97 * counts["sure_found"]
    write_uberon(tmp_path / "uberon.obo")
    mediated = f_measure(totals("Anatomy", partial(ours, mediator=read(tmp_path / "uberon.obo"))))
    assert 0.93 <= mediated == pytest.approx(claimed()["Anatomy"][3], abs=0.01)
