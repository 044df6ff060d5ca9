MATCH (:Resource)
RETURN true AS found LIMIT 1
