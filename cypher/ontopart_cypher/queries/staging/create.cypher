UNWIND $rows AS row
CREATE (n:Resource)
SET n = row
RETURN collect(elementId(n)) AS rows
