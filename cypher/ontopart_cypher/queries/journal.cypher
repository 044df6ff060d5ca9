// Changes to classes that wait to be made in batches.

// name: add
CREATE (:OntopartJournal {rows: $rows})

// name: count
MATCH (entry:OntopartJournal)
RETURN count(entry) AS count

// name: delete
MATCH (entry:OntopartJournal) WHERE elementId(entry) = $id
DELETE entry

// name: next
MATCH (entry:OntopartJournal)
RETURN elementId(entry) AS id, entry.rows AS rows LIMIT 1
