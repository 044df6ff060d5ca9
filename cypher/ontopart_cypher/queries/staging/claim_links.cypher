// Whatever links leave a new node at this point are those that n10s just made.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
MATCH (n)-[r]->()
SET r.ontologies = [$ontology]
