MATCH (staging:OntopartStaging)
RETURN collect(elementId(staging)) AS rows
