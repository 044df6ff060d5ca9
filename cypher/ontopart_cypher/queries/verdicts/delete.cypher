UNWIND $rows AS id
MATCH (verdict:OntopartVerdict) WHERE elementId(verdict) = id
DETACH DELETE verdict
