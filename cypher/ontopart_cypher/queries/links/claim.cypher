// A relationship that no ontology stated before is the user's own, and must outlast the claim.
UNWIND $rows AS id
MATCH ()-[r]->() WHERE elementId(r) = id
SET r.preexisting = CASE WHEN r.ontologies IS NULL THEN true ELSE r.preexisting END
SET r.ontologies = coalesce(r.ontologies, []) + $ontology
