// Writing a property locks the node until the transaction ends, or its client dies.
MERGE (store:OntopartStore {key: 'ontopart'})
ON CREATE SET store.formatVersion = $formatVersion, store.nextClusterId = 0
SET store.locked = true
REMOVE store.locked
RETURN properties(store) AS store
