MATCH (staging:OntopartStaging)
DELETE staging
