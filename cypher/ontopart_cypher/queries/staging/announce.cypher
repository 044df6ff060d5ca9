CREATE (:OntopartStaging {uris: $rows})
