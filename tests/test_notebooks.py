import re
from xml.etree import ElementTree

import nbformat
import pytest
from nbclient import NotebookClient

import ontopart
from support.data import ROOT
from support.ontologies import family, turtle
from support.spark import require_java

# Of an alignment, the bars of a partition's topics, or a table of items.
PICTURE = re.compile("<svg|linear-gradient|<b>Ranking")
NOTEBOOKS = [
    pytest.param(path, id=path.stem, marks=[pytest.mark.spark] if "spark" in path.stem else [])
    for path in sorted((ROOT / "notebooks").glob("*.ipynb"))
]


@pytest.mark.parametrize("path", NOTEBOOKS)
def test_a_notebook_runs_and_shows_a_picture(db, path):
    if "spark" in path.stem:
        require_java()
    notebook = nbformat.read(path, 4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": path.parent}}).execute()
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    assert any(PICTURE.search(output.get("data", {}).get("text/html", "")) for output in outputs)


def test_labels_stay_text_in_a_notebook(write):
    label = "<b>&lt;</table>"
    path = write("a.ttl", turtle(family("A", "bcd") + f':A rdfs:label "{label}" .'))
    topics, mappings = (
        ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
        for result in (ontopart.partition(path), ontopart.match(path, path))
    )
    assert label in [bar.tail for bar in topics.iter("span")]
    assert label in [cell.text for cell in mappings.iter("td")]
    assert label in [text.text for text in mappings.iter("text")]
