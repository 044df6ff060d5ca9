UNWIND $rows AS row
CREATE (:OntopartVerdict {ontologies: [$source, $target], uris: [row[0], row[1]], accepted: row[2]})
