UNWIND $rows AS row
CREATE (topic:Topic:OntopartTopic
        {ontology: $ontology, id: row[0], parent: row[1], label: row[2], head: row[3], size: row[4],
         colour: row[5]})
SET topic:$(row[6])
RETURN collect([topic.id, elementId(topic)]) AS rows
