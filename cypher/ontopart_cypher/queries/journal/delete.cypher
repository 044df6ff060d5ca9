MATCH (entry:OntopartJournal) WHERE elementId(entry) = $id
DELETE entry
