// In small lots, so that sweeping one up needs little memory: the import may have died for lack of it.
UNWIND range(0, size($rows) - 1, 1000) AS start
CREATE (:OntopartStaging {uris: $rows[start..start + 1000]})
