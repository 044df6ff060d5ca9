// Release 0.1.0 let two first writers make a store each. Ids that either gave out stay used.
MATCH (store:OntopartStore)
WITH store ORDER BY store.formatVersion DESC, size(keys(store)) DESC
WITH collect(store) AS stores, max(store.nextClusterId) AS next
WHERE size(stores) > 1
WITH stores[0] AS kept, stores[1..] AS others, next
SET kept.nextClusterId = next
FOREACH (other IN others | DELETE other)
