"""A line of interface.txt stays for ever: a released program may rely on it."""

import dataclasses
import inspect
import re
from pathlib import Path

import click

import flowcluster
import flowcluster.spark
import ontopart
from ontopart import cli
from ontopart.options import ALL_OPTIONS, AdoptOptions
from support.database import cypher
from support.ontologies import INSTRUMENTS

PROMISED = set(Path(__file__).with_name("interface.txt").read_text("utf-8").splitlines())
# The packages share these among themselves, and the manual does not name them.
INTERNAL = ("at", "bad_weight", "worded", "require_flow_method", "wants_modules", "lineage")


def of_function(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = [p.name for p in parameters if p.default is p.empty and "VAR" not in p.kind.name]
    yield f"python {name} requires ({', '.join(required)})"
    for place, p in enumerate(parameters):
        if p.default is not p.empty:
            where = "keyword" if p.kind is p.KEYWORD_ONLY else f"argument {place}"
            yield f"python {name} takes {where} {p.name}={p.default!r}"


def of_class(name, kind):
    yield from (
        f"python {name} is a {base.__name__}"
        for base in kind.__mro__[1:-1]
        if issubclass(base, Exception)
    )
    in_order = getattr(kind, "_fields", ())
    if in_order:
        yield f"python {name} is the tuple ({', '.join(in_order)})"
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    members = {field.name: None for field in fields}
    for owner in reversed(kind.__mro__):
        if owner is kind or owner.__module__.startswith(("ontopart.api", "ontopart.items")):
            members |= vars(owner)
    for member, value in members.items():
        if not member.startswith("_") and member not in (*in_order, *INTERNAL):
            yield from (
                of_function(f"{name}.{member}", value)
                if inspect.isfunction(value)
                else [f"python {name}.{member}"]
            )


def of_command(name, command):
    yield f"shell {name} {' '.join(p.name.upper() for p in command.params if p.required)}".strip()
    for parameter in command.params:
        choices = getattr(parameter.type, "choices", [""])
        for flag in (
            (*parameter.opts, *parameter.secondary_opts)
            if isinstance(parameter, click.Option)
            else ()
        ):
            yield from (f"shell {name} {flag} {choice}".strip() for choice in choices)
    for word, inner in getattr(command, "commands", {}).items():
        yield from of_command(f"{name} {word}", inner)


def offered():
    for package in (ontopart, flowcluster, flowcluster.spark):
        for name in package.__all__:
            thing = getattr(package, name)
            yield from (of_class if inspect.isclass(thing) else of_function)(
                f"{package.__name__}.{name}", thing
            )
    yield from (
        f"option {d.name}={d.default!r}"
        for group in (*ALL_OPTIONS, AdoptOptions)
        for d in group.declarations()
    )
    yield from of_command("ontopart", cli.ontopart)
    parts, found = ontopart.partition(INSTRUMENTS), ontopart.match(INSTRUMENTS, INSTRUMENTS)
    for name, keys in (
        ("partition", parts.summary()),
        ("evaluate", parts.evaluate()),
        ("match", found.summary()),
    ):
        yield from (f"json {name} {key}" for key in keys)


def in_cypher(db):
    for kind in ("PROCEDURES", "FUNCTIONS"):
        for name, signature in cypher(
            db, f"SHOW {kind} YIELD name, signature WHERE name STARTS WITH 'ontopart.'"
        ):
            arguments, _, results = signature.partition(") :: ")
            yield f"cypher {name}({', '.join(re.findall(r'([a-zA-Z]+)(?: = [^ ]+)? ::', arguments))})"
            yield from (
                f"cypher {name} yields {column}" for column in re.findall(r"(\w+) ::", results)
            )


def assert_kept(promised, present):
    assert sorted(promised - present) == [], "these were released, and must keep working"
    assert sorted(present - promised) == [], (
        "add these to interface.txt if they are meant to be public"
    )


def test_python_and_the_shell_keep_their_interface():
    assert_kept({line for line in PROMISED if not line.startswith("cypher")}, set(offered()))


def test_the_procedures_keep_theirs(db):
    assert_kept({line for line in PROMISED if line.startswith("cypher")}, set(in_cypher(db)))
