# Neo4j with n10s, the ontopart plugin and its engine. Build it from the repository's root:
#   docker build -f docker/Dockerfile .
FROM neo4j:5.26-community

COPY pyproject.toml README.md LICENSE /opt/ontopart/source/
COPY algorithms /opt/ontopart/source/algorithms
COPY connector /opt/ontopart/source/connector
COPY cypher /opt/ontopart/source/cypher
COPY docker/install.sh /opt/ontopart/

RUN apt-get update \
 && apt-get install --yes --no-install-recommends ca-certificates python3 python3-venv \
 && rm -rf /var/lib/apt/lists/* \
 && sh /opt/ontopart/install.sh /opt/ontopart "$NEO4J_HOME/plugins"

# The neo4j user cannot write beside the package, so the compiled kernel lives with the data.
ENV NUMBA_CACHE_DIR=/data/ontopart \
    PATH=/opt/ontopart/engine/bin:$PATH \
    NEO4J_server_jvm_additional=-Dontopart.python=/opt/ontopart/engine/bin/python
