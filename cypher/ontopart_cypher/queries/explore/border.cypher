// include explore/_crossings
WITH c, id, label, otherId ORDER BY otherId
RETURN c AS node, id, label, collect(DISTINCT otherId) AS neighbours
ORDER BY id
