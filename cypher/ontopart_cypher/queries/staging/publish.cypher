UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
SET n:$($labels)
