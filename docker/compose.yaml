# NEO4J_PASSWORD=... docker compose -f docker/compose.yaml up --wait
services:
  neo4j:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to 8 characters or more}"
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    volumes:
      - data:/data
    healthcheck:
      # Passes once Bolt answers and the plugin has loaded.
      test:
        - CMD-SHELL
        - NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#neo4j/}" cypher-shell 'RETURN ontopart.version()'
      interval: 10s
      timeout: 20s
      retries: 6
      start_period: 60s

volumes:
  data:
