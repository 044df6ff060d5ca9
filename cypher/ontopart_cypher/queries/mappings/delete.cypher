MATCH (a:Resource)-[r:MAPS_TO]->()
WHERE [r.sourceOntology, r.targetOntology] IN [[$source, $target], [$target, $source]]
DELETE r
