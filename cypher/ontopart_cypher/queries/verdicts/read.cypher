// Those between two ontologies, each turned to run from $source to $target.
MATCH (verdict:OntopartVerdict)
WHERE verdict.ontologies IN [[$source, $target], [$target, $source]]
WITH verdict, CASE WHEN verdict.ontologies[0] = $source THEN verdict.uris ELSE [verdict.uris[1], verdict.uris[0]] END AS uris
RETURN elementId(verdict) AS id, uris[0] AS source, uris[1] AS target,
       coalesce(verdict.accepted = true, false) AS accepted
ORDER BY source, target
