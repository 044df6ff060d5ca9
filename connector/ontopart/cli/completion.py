"""Shell completion."""

import click
from click.shell_completion import CompletionItem, get_completion_class

_TAKING_FILES = (
    "file",
    "source",
    "target",
    "output",
    "truth",
    "reference",
    "subtasks",
    "previous",
    "old",
    "new",
    "ontology",
    "terms",
    "annotations",
    "subset",
    "queries",
)


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that completes commands and options in SHELL."""
    kind = get_completion_class(shell)
    assert kind
    click.echo(kind(context.find_root().command, {}, "ontopart", "_ONTOPART_COMPLETE").source())


class _FileOrOther(click.types.StringParamType):
    """Text, since it may be a URL or db:NAME, that completes as a path."""

    def shell_complete(self, ctx: object, param: object, incomplete: str) -> list[CompletionItem]:
        return [CompletionItem(incomplete, type="file")]


def complete_files(command: click.Command) -> None:
    """Make a command's parameters that take a file complete as paths."""
    for parameter in command.params:
        if parameter.name in _TAKING_FILES and parameter.type is click.STRING:
            parameter.type = _FileOrOther()
