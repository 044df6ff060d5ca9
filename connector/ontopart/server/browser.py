"""The style sheet and guide for Neo4j Browser."""

import html
import shutil
import zipfile
from importlib.resources import files
from pathlib import Path
from string import Template

import ontopart_cypher
from ontopart._util.colours import PALETTE

JAR = "neo4j-browser-"
# The guide's queries fail unless these are set.
_PARAMETERS = "params {ontology: null, name: null}"
STYLE, GUIDE = "ontopart.grass", "ontopart-guide.html"


def browser_files() -> dict[str, str]:
    """Return the text of the style sheet and of the guide, by their file names."""
    folder = files(ontopart_cypher).joinpath("browser")
    style, guide = (
        folder.joinpath(item).read_text("utf-8") for item in ("style.grass", "guide.html")
    )
    rules = (f"node.Colour{item} {{ color: {colour}; }}" for item, colour in enumerate(PALETTE, 1))
    queries = {
        name: html.escape(ontopart_cypher.query(f"guide/{name}").strip(), quote=False)
        for name in Template(guide).get_identifiers()
    }
    return {
        STYLE: Template(style).substitute(colours="\n".join(rules)),
        GUIDE: Template(guide).substitute(queries),
    }


def add_files(jar: Path, copy: Path) -> None:
    """Copy Browser's jar and add our files, since Neo4j serves nothing from outside it."""
    shutil.copy(jar, copy)
    with zipfile.ZipFile(copy, "a") as archive:
        for name, text in browser_files().items():
            archive.writestr(f"browser/{name}", text)


def settings(host: str, port: int) -> dict[str, str]:
    """Return the settings that make Browser load our files when it connects."""
    base = f"http://{host}:{port}/browser"
    return {
        "browser.post_connect_cmd": f"style {base}/{STYLE}; {_PARAMETERS}; play {base}/{GUIDE}",
        "browser.remote_content_hostname_whitelist": f"{host},localhost,guides.neo4j.com",
    }
