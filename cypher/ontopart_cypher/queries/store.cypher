// The one node that describes the store, and the server's limits.

// name: limits
SHOW SETTINGS YIELD name, value, isExplicitlySet
WHERE name IN $names
RETURN name, value, isExplicitlySet

// name: lock
// Writing a property locks the node until the transaction ends, or its client dies.
MERGE (store:OntopartStore {key: 'ontopart'})
ON CREATE SET store.formatVersion = $formatVersion, store.nextClusterId = 0
SET store.locked = true
REMOVE store.locked
RETURN properties(store) AS store

// name: merge
// Release 0.1.0 let two first writers make a store each. Ids that either gave out stay used.
MATCH (store:OntopartStore)
WITH store ORDER BY store.formatVersion DESC, size(keys(store)) DESC
WITH collect(store) AS stores, max(store.nextClusterId) AS next
WHERE size(stores) > 1
WITH stores[0] AS kept, stores[1..] AS others, next
SET kept.nextClusterId = next
FOREACH (other IN others | DELETE other)

// name: read
MATCH (store:OntopartStore)
RETURN properties(store) AS store

// name: update
MATCH (store:OntopartStore)
SET store += $changes
