"""A taxonomy in a DataFrame needs no file."""

import pandas
import pytest

import ontopart

ROWS = [(1, "# Tools", None), (2, 'Saw, "hand"', 1), (3, "Axe\nhead", 1), (4, "Tea", None), (5, "Green tea", 4)]  # fmt: skip
FRAME = pandas.DataFrame(ROWS, columns=["id", "name", "parent"])


@pytest.mark.parametrize(
    "frame",
    [FRAME, FRAME.set_index("id"), FRAME[["name", "parent", "id"]], FRAME.assign(parent=[[], [1], [1], [], [4]])],
    ids=["floats for parents", "index", "a name first", "lists"],
)  # fmt: skip
def test_its_cells_are_read_as_they_are(frame):
    parts = ontopart.partition(frame)
    assert [(member.id, member.label) for member in parts] == [
        (str(id_), name) for id_, name, _ in ROWS
    ]
    assert [topic.label for topic in parts.topics] == ["# Tools", "Tea"]


def test_two_frames_are_matched():
    other = FRAME.assign(id=list("abcde"), parent=[None, "a", "a", None, "d"])
    assert ("5", "e") in {(found.source, found.target) for found in ontopart.match(FRAME, other)}


def test_it_is_imported_under_a_name(db):
    with pytest.raises(ontopart.OptionError, match="name is needed"):
        ontopart.run(FRAME)
    ontopart.run(FRAME.rename(columns={"parent": "up"}), "shop", columns={"parent": "up"})
    assert db.describe("shop", "Green tea").parents == ["Tea"]
