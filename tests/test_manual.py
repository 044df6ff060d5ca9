"""The manual's commands, snippets and queries run as written."""

import re
import shlex
import subprocess
from contextlib import nullcontext
from pathlib import Path

import pytest

from ontopart.cli.flags import flag_name
from ontopart.options import ALL_OPTIONS
from support import shell
from support.data import EXAMPLES, HPO, ROOT, public
from support.database import cypher
from support.ontologies import ORCHESTRA
from support.spark import started

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"
# These begin with an empty database.
FROM_NOTHING = ("adopt-n10s", "category-tree")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language, but=()):
    pages = [
        page for page in PAGES if blocks(page, language) and page.stem not in ("tutorial", *but)
    ]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def clone(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    for name in ("hp.obo", "phenotype.hpoa"):
        (tmp_path / name).symlink_to(HPO.with_name(name))
    monkeypatch.chdir(tmp_path)


def run_commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    for line in lines:
        if line.startswith("grep "):
            subprocess.run(line, shell=True, check=True)
    commands = [shlex.split(line.removeprefix("uvx -q --from . "), comments=True) for line in lines]
    results = [shell.ontopart(*words[1:]) for words in commands if words[0] == "ontopart"]
    assert [result.stderr for result in results if result.returncode] == []
    shown = set("".join(blocks(page, "text")).splitlines()) - {"  ..."}
    assert shown < set("".join(result.stdout for result in results).splitlines())


def run_queries(db, page):
    for block in blocks(page, "cypher"):
        for query in filter(str.strip, block.split(";\n")):
            assert cypher(db, query), query


@pages_with("python")
def test_python_snippets_run_and_print(db, clone, page, capsys):
    with started("local[2]") if page.name == "spark.md" else nullcontext():
        for snippet in blocks(page, "python"):
            exec(snippet, {})
            assert capsys.readouterr().out, snippet


@pages_with("sh", but=("spark", "servers", "performance"))
def test_commands_run_and_print_what_the_page_shows(db, clone, page):
    run_commands(page)


def test_the_tutorial_can_be_followed(db, clone):
    for name in ("mouse.owl", "human.owl", "reference.rdf"):
        Path(name).symlink_to(public(f"anatomy/{name}"))
    run_commands(TUTORIAL)
    run_queries(db, TUTORIAL)


def test_the_readme_shows_the_topics_that_hpo_has():
    _, *shown = blocks(PAGES[0], "console")[0].splitlines()
    printed = shell.ontopart("topics", HPO, "--depth", 1).stdout.splitlines()
    assert printed[: len(shown)] == shown
    assert f"Ontology's {len(printed)}," in PAGES[0].read_text("utf-8")


def test_the_readme_shows_the_disease_that_a_search_finds(clone):
    typed, *shown = blocks(PAGES[0], "console")[1].replace("\\\n", "").splitlines()
    assert shell.ontopart(*shlex.split(typed)[2:]).stdout.splitlines() == shown


@pages_with("cypher", but=FROM_NOTHING)
def test_queries_return_rows(db, page):
    db.import_ontology(ORCHESTRA)
    db.partition("orchestra")
    run_queries(db, page)


@pytest.mark.parametrize("name", FROM_NOTHING)
def test_a_graph_is_adopted_in_cypher_alone(db, name):
    for block in blocks(ROOT / "docs" / "how-to" / f"{name}.md", "cypher"):
        for query in filter(str.strip, block.split(";\n")):
            rows = cypher(db, query.replace("file:///path/to/ontopart", ROOT.as_uri()))
            assert rows or query.startswith("CREATE CONSTRAINT"), query


def test_every_option_is_in_the_manual_with_its_default():
    rows = (ROOT / "docs" / "shell.md").read_text("utf-8").splitlines()
    for declared in (d for group in ALL_OPTIONS for d in group.declarations()):
        row = next(
            row
            for row in rows
            if row.startswith("| `--") and f"`{flag_name(declared.name)}`" in row.split("|")[1]
        )
        if declared.default:
            shown = row.split("|")[2].strip(" `")
            assert type(declared.default)(shown) == declared.default


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
