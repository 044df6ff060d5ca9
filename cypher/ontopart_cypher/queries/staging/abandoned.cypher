MATCH (staging:OntopartStaging)
RETURN true AS found LIMIT 1
