MATCH (store:OntopartStore)
RETURN properties(store) AS store
