MATCH (entry:OntopartJournal)
RETURN count(entry) AS count
