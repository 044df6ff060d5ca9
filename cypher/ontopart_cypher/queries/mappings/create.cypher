UNWIND $rows AS row
MATCH (a) WHERE elementId(a) = row[0]
MATCH (b) WHERE elementId(b) = row[1]
CREATE (a)-[:MAPS_TO {sourceOntology: $source, targetOntology: $target,
                      confidence: row[2], evidence: row[3], band: row[4]}]->(b)
