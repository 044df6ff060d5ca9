CREATE (:OntopartJournal {rows: $rows})
