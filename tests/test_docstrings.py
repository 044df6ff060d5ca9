"""Every public function shows its keywords, and has an example that runs."""

import doctest
import inspect
import typing

import numpy as np
import pytest

import flowcluster
import flowcluster.spark
import ontopart
from flowcluster import options as method_options
from ontopart import options
from ontopart.options import keywords
from support.data import EXAMPLES
from support.ontologies import ENSEMBLES, INSTRUMENTS, ORCHESTRA
from support.spark import started


def public(owner):
    names = getattr(owner, "__all__", None) or [n for n in dir(owner) if not n.startswith("_")]
    things = {f"{owner.__name__}.{name}": getattr(owner, name) for name in names}
    functions = {name: thing for name, thing in things.items() if inspect.isfunction(thing)}
    return {n: thing for n, thing in functions.items() if thing.__module__ != "collections.abc"}


ON_SPARK = public(flowcluster.spark) | {
    f"Database.{name}": getattr(ontopart.Database, name)
    for name in ("graph_frame", "write_partition")
}
OF_THE_DATABASE = public(ontopart.Database) | {"run": ontopart.run, "connect": ontopart.connect}
OTHERS = (
    public(flowcluster) | public(ontopart) | public(ontopart.Partition) | public(ontopart.Alignment)
)
OTHERS |= public(ontopart.Topics) | {"Topics": ontopart.Topics}
OTHERS |= public(ontopart.Diff) | {"Diff": ontopart.Diff}
for kind in (ontopart.Themes, ontopart.Rollup, ontopart.Ranking):
    OTHERS |= public(kind) | {kind.__name__: kind}
OTHERS |= {"Options": flowcluster.Options, "Partition": ontopart.Partition}


def each(things, but=()):
    chosen = {thing: name for name, thing in things.items() if thing not in but}
    return pytest.mark.parametrize("thing", chosen, ids=chosen.values())


@pytest.fixture(autouse=True)
def clone(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)


def assert_example_runs(thing, **names):
    names |= {"ontopart": ontopart, "flowcluster": flowcluster}
    example = doctest.DocTestParser().get_doctest(thing.__doc__, names, thing.__name__, None, 0)
    results = doctest.DocTestRunner().run(example)
    assert results.attempted
    assert not results.failed


@each(OTHERS, but=OF_THE_DATABASE.values())
def test_an_example_on_files_or_matrices_runs(thing):
    two_triangles = np.kron(np.eye(2), np.ones((3, 3)))
    two_triangles[2, 3] = 1
    parts, alignment = ontopart.partition(INSTRUMENTS), ontopart.match(INSTRUMENTS, ORCHESTRA)
    changes = ontopart.diff(parts, ontopart.partition(INSTRUMENTS, max_size=10))
    themes = ontopart.topics(
        INSTRUMENTS, terms={"oboe": 0.01, "flute": 0.04, "viola": 0.001, "cello": 0.02}
    )
    names = {"parts": parts, "alignment": alignment, "changes": changes, "themes": themes}
    assert_example_runs(
        thing, two_triangles=two_triangles, counts=ontopart.rollup(INSTRUMENTS, ENSEMBLES), **names
    )


@each(OF_THE_DATABASE, but=ON_SPARK.values())
def test_an_example_on_the_database_runs(db, thing):
    for path in (INSTRUMENTS, ORCHESTRA):
        db.run(path)
    db.match("instruments", "orchestra")
    assert_example_runs(thing, db=db)


@pytest.mark.spark
def test_the_examples_on_spark_run(db):
    db.run(INSTRUMENTS)
    with started("local[2]") as spark:
        edges = spark.createDataFrame([("a", "b"), ("b", "c")], "src string, dst string")
        for thing in ON_SPARK.values():
            assert_example_runs(thing, db=db, spark=spark, edges=edges)


@pytest.mark.parametrize(
    ("shown", "groups"),
    [
        (method_options.Keywords, [flowcluster.Options]),
        (keywords.ImportKeywords, options.IMPORT_OPTIONS),
        (keywords.FileKeywords, options.FILE_OPTIONS),
        (keywords.FileExportKeywords, [*options.RELEASE_OPTIONS, options.ExportOptions]),
        (keywords.FileMatchKeywords, [*options.FILE_OPTIONS, options.MatchOptions]),
        (keywords.RunKeywords, options.RUN_OPTIONS),
        (keywords.FileItemKeywords, [*options.RELEASE_OPTIONS, options.ItemOptions]),
        (keywords.RollupKeywords, [options.TopicOptions, options.ItemOptions]),
        (keywords.DatabaseKeywords, options.DATABASE_OPTIONS),
        (keywords.FrameWriteKeywords, [*options.FRAME_OPTIONS, options.WriteOptions]),
    ],
)
def test_the_keywords_that_editors_see_are_the_declared_options(shown, groups):
    declared = {
        name: kind for group in groups for name, kind in typing.get_type_hints(group).items()
    }
    hints = typing.get_type_hints(shown)
    assert hints.keys() == declared.keys()
    # An option with a parser can be given in more ways than it is kept.
    scalars = [d.name for group in groups for d in group.declarations() if not d.parse]
    assert {name: hints[name] for name in scalars} == {name: declared[name] for name in scalars}


@each(OTHERS | OF_THE_DATABASE | ON_SPARK)
def test_no_function_hides_its_keywords(thing):
    for parameter in inspect.signature(thing).parameters.values():
        assert (
            parameter.kind != parameter.VAR_KEYWORD
            or typing.get_origin(parameter.annotation) is typing.Unpack
        )
