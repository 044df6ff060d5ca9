MATCH (store:OntopartStore)
SET store += $changes
