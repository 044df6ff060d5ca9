// A curator's verdicts on mappings.

// name: create
UNWIND $rows AS row
CREATE (:OntopartVerdict {ontologies: [$source, $target], uris: [row[0], row[1]], accepted: row[2],
                          verdict: row[3]})

// name: delete
UNWIND $rows AS id
MATCH (verdict:OntopartVerdict) WHERE elementId(verdict) = id
DETACH DELETE verdict

// name: drop
// Those of which both ontologies have gone. While one stays, the other may come back.
MATCH (verdict:OntopartVerdict)
WHERE NOT EXISTS { MATCH (record:OntopartOntology) WHERE record.name IN verdict.ontologies }
DETACH DELETE verdict

// name: read
// Those between two ontologies, each turned to run from $source to $target.
MATCH (verdict:OntopartVerdict)
WHERE verdict.ontologies IN [[$source, $target], [$target, $source]]
WITH verdict, CASE WHEN verdict.ontologies[0] = $source THEN verdict.uris ELSE [verdict.uris[1], verdict.uris[0]] END AS uris
RETURN elementId(verdict) AS id, uris[0] AS source, uris[1] AS target,
       coalesce(verdict.accepted = true, false) AS accepted,
       CASE WHEN verdict.verdict IN ['broad', 'narrow', 'not broad', 'not narrow'] THEN verdict.verdict END AS verdict,
       verdict.ontologies[0] = $source AS isForward
ORDER BY source, target
