UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
REMOVE n:$([label IN labels(n) WHERE label <> 'Resource'])
