"""What the error says of a table that fits no layout, or of a format that is not read."""

import shlex
import tarfile

import pytest

import ontopart
from ontopart.formats import read
from support.data import CASES
from support.ontologies import labelled_edges, read_with

TABLES = CASES / "tables"
pytestmark = pytest.mark.filterwarnings("ignore::ontopart.OntopartWarning")


@pytest.mark.parametrize(
    "text",
    [
        "n001\tsaw\nn002\tdrill\nn003\thammer\n",
        "instrument\tparts\nviolin\t2\nviola\t1\ncello\t1\nflute\t1\noboe\t1\nhorn\t1\n",
        "".join(
            f"{n},taxon {chr(97 + at)}\n"
            for at, n in enumerate([1, 2, 9, 22, 562, 1280, 9606, 10090, 10116, 28384, 93061])
        ),
        "id,name,lft,rgt\n1,Tools,1,8\n2,Saws,2,5\n3,Hacksaws,3,4\n4,Drills,6,7\n",
        "GO:0000011\t1e-5\nGO:0000012\t0.003\nGO:0000021\t0.01\n",
        "".join(
            f"{n},thing {chr(97 + n % 26)}{chr(97 + n // 26)}\n" for n in [*range(3, 99), 14892]
        ),
        "".join(f"0{n}X0Z Drainage of part {chr(97 + n)}, Open Approach\n" for n in range(9)),
        "".join(f"Gene{n}\t{n * 977}\t0.0{n}\n" for n in range(1, 9)),
        "".join(f"{n}\t{n / 7}\t{n / 3}\n" for n in range(1, 7)),
        "code,long,short\n"
        + "".join(
            f"x{n}7,the thing {chr(97 + n)},thing {chr(97 + max(n, 1))}\n" for n in range(20)
        ),
        "id,name,notes\n1,Saw,\n2,Awl,Use > oil\n3,Axe,\n4,Adze,Use > wax\n5,File,\n",
        "".join(
            f"{n},thing {'x' * (n % 97)} {'y' * (n // 97)}\n"
            for n in [*range(1, 999), *range(1000, 9000, 17)]
        ),
        "c1,saw,12\nc2,drill,40\nc3,hammer,7\n",
        "ID\tDescription\tpvalue\nGO:11\tsawing\t0.01\nGO:12\tboring\t0.02\n",
        "A000    Saws for wood\nA001    Saws for metal\nA0100   Primer, unspecified\n",
        "Hand tools\nWood saws\nCoping saws\nHand drills\nWall paints\nOil primers\n",
        "".join(
            f"{n},thing {chr(97 + at)}\n"
            for at, n in enumerate([1, 2, 3, 5, 10, 11, 15, 20, 21, 30, 35, 52])
        ),
    ],
)
def test_a_list_that_links_nothing_is_told_what_it_lacks(write, text):
    with pytest.raises(ontopart.SourceError, match="Add a column of parents"):
        read(write("t.txt", text))


@pytest.mark.parametrize(
    "text",
    [
        "1,Tools,0\n2,Saws,1\n3,Hacksaws,2\n4,Drills,1\n",
        "employee_id,name,manager_id\n1,Tools,\n2,Saws,1\n3,Hacksaws,2\n4,Drills,1\n",
        "Nr;Der Begriff;Oberbegriff\n1;Tools;\n2;Saws;Tools\n3;Hacksaws;Saws\n4;Drills;Tools\n",
        "id,name,broader,source,target\n1,Tools,,a,b\n2,Saws,1,b,c\n3,Hacksaws,2,c,a\n4,Drills,1,a,c\n",
    ],
)
def test_the_advice_in_an_error_gives_the_hierarchy(write, text):
    with pytest.raises(ontopart.SourceError) as caught:
        read(path := write("t.csv", text))
    columns = shlex.split(str(caught.value).partition("--columns")[2])[0].rstrip(",")
    assert labelled_edges(read_with(path, columns=columns)) == {
        "Saws>Tools",
        "Hacksaws>Saws",
        "Drills>Tools",
    }


def test_levels_under_other_headings_are_offered(write):
    text = "Floor,Aisle,Shelf\nTools,Saws,Hacksaws\nTools,Saws,Fretsaws\nTools,Drills,Augers\nPaints,Oils,Primers\n"
    with pytest.raises(ontopart.SourceError, match="--columns level=Floor,level=Aisle,level=Shelf"):
        read(write("t.csv", text))


@pytest.mark.parametrize("order", [int, str])
def test_serial_numbers_with_names_are_neither_codes_nor_edges(write, order):
    rows = (f"{number},thing {chr(96 + number)}\n" for number in sorted(range(1, 26), key=order))
    with pytest.raises(ontopart.SourceError, match="ids with their names"):
        read(write("t.csv", "".join(rows)))


def test_advice_is_offered_only_if_it_gives_a_graph(write):
    with pytest.raises(ontopart.SourceError, match="--columns id=1,parent=3 "):
        read(TABLES / "nodes.dmp")
    assert ontopart.inspect(TABLES / "nodes.dmp", columns="id=1,parent=3")["links"] == 2
    with pytest.raises(ontopart.SourceError, match="No column names what another holds"):
        read(write("t.csv", "id,name,colour\na,Apple,red\nb,Pear,green\n"))


def test_a_format_that_is_not_read_is_named(write, tmp_path):
    with tarfile.open(tar := tmp_path / "x.tar.gz", "w:gz") as archive:
        archive.add(TABLES / "old_edges.tsv", "edges.tsv")
    named = {"kgx.json": "KGX as JSON", "lines_edges.jsonl": "JSON Lines", "code-system.json": "FHIR", tar: "tar archive"}  # fmt: skip
    named[write("a.json", '{"nodes": [{"id": "a"}], "links": [{"source": "a"}]}')] = "node-link"
    named[write("b.json", '{"A00-A09": "Infections"}')] = "neither JSON-LD nor OBO Graphs"
    for file, name in named.items():
        with pytest.raises(ontopart.SourceError, match=name):
            read(TABLES / file)
