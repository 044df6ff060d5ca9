UNWIND $rows AS id
MATCH ()-[r]->() WHERE elementId(r) = id
WITH r, [name IN r.ontologies WHERE name <> $ontology] AS others, r.preexisting AS preexisting
FOREACH (_ IN CASE WHEN others <> [] THEN [1] ELSE [] END | SET r.ontologies = others)
FOREACH (_ IN CASE WHEN others = [] AND preexisting THEN [1] ELSE [] END |
  REMOVE r.ontologies, r.preexisting)
FOREACH (_ IN CASE WHEN others = [] AND preexisting IS NULL THEN [1] ELSE [] END | DELETE r)
