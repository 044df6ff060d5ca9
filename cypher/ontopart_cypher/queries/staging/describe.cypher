UNWIND $rows AS row
MERGE (n:Resource {uri: row[0]})
SET n += row[1]
RETURN collect([row[0], elementId(n)]) AS rows
