#!/bin/sh
# Installs the engine from PREFIX/source into PREFIX/engine, and the two jars into PLUGINS.
# Usage: install.sh PREFIX PLUGINS
set -eu
prefix=$1 plugins=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export UV_CACHE_DIR="$scratch/uv" UV_PYTHON_INSTALL_DIR="$prefix/python" ONTOPART_CACHE="$scratch/jars"

# uv brings a newer Python if the system's is too old.
python3 -m venv "$scratch/tools"
"$scratch/tools/bin/pip" install --quiet uv
"$scratch/tools/bin/uv" venv --quiet --no-project --python '>=3.11' "$prefix/engine"
"$scratch/tools/bin/uv" pip install --quiet --compile-bytecode --python "$prefix/engine" "$prefix/source"
"$prefix/engine/bin/ontopart" plugin build --with-n10s -o "$plugins/ontopart.jar"
