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
STYLE, GUIDE = "ontopart.grass", "ontopart-guide.html"


def browser_files() -> dict[str, str]:
    folder = files(ontopart_cypher).joinpath("browser")
    style, guide = (folder.joinpath(n).read_text("utf-8") for n in ("style.grass", "guide.html"))
    rules = (f"node.Colour{n} {{ color: {colour}; }}" for n, colour in enumerate(PALETTE, 1))
    queries = {
        name: html.escape(ontopart_cypher.query(f"guide/{name}").strip(), quote=False)
        for name in Template(guide).get_identifiers()
    }
    return {
        STYLE: Template(style).substitute(colours="\n".join(rules)),
        GUIDE: Template(guide).substitute(queries),
    }


def add_files(jar: Path, copy: Path) -> None:
    """Neo4j serves nothing but what is inside Browser's own jar."""
    shutil.copy(jar, copy)
    with zipfile.ZipFile(copy, "a") as archive:
        for name, text in browser_files().items():
            archive.writestr(f"browser/{name}", text)


def settings(host: str, port: int) -> dict[str, str]:
    base = f"http://{host}:{port}/browser"
    return {
        "browser.post_connect_cmd": f"style {base}/{STYLE}; play {base}/{GUIDE}",
        "browser.remote_content_hostname_whitelist": f"{host},localhost,guides.neo4j.com",
    }
