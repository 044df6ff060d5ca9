// Each row is some nodes, the properties and labels that they get, and the labels that they lose.
UNWIND $rows AS row
UNWIND row[0] AS id
MATCH (n) WHERE elementId(n) = id
SET n += row[1], n:$(row[2])
REMOVE n:$([label IN labels(n) WHERE label IN row[3]])
