MATCH (entry:OntopartJournal)
RETURN elementId(entry) AS id, entry.rows AS rows LIMIT 1
