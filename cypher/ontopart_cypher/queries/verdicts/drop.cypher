// Those of which both ontologies have gone. While one stays, the other may come back.
MATCH (verdict:OntopartVerdict)
WHERE NOT EXISTS { MATCH (record:OntopartOntology) WHERE record.name IN verdict.ontologies }
DETACH DELETE verdict
