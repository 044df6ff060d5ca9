// Whatever links leave a new node at this point are those that n10s just made.
UNWIND $rows AS row
MERGE (n:Resource {uri: row[0]})
SET n += row[1]
FOREACH (r IN [(n)-[r]->() | r] | SET r.ontologies = [$ontology])
RETURN collect([row[0], elementId(n)]) AS rows
