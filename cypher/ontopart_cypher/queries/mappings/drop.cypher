MATCH ()-[r:MAPS_TO]->()
WHERE $ontology IN [r.sourceOntology, r.targetOntology]
DELETE r
