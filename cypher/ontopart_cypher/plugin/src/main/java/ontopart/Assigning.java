package ontopart;

import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Internal;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** What the query nodes/assign does, without Cypher's work for each row. */
public class Assigning {
  @Context public Transaction tx;

  @Internal
  @Procedure(name = "ontopart.internal.assign", mode = Mode.WRITE)
  public void assign(@Name("rows") List<List<Object>> rows) {
    for (List<Object> row : rows) {
      for (Object id : (List<?>) row.get(0)) {
        Node node;
        try {
          node = tx.getNodeByElementId((String) id);
        } catch (NotFoundException deletedMeanwhile) {
          continue;
        }
        change(node, (Map<?, ?>) row.get(1), (List<?>) row.get(2), (List<?>) row.get(3));
      }
    }
  }

  private static void change(Node node, Map<?, ?> properties, List<?> added, List<?> removed) {
    properties.forEach(
        (key, value) -> {
          if (value == null) {
            node.removeProperty((String) key);
          } else {
            node.setProperty((String) key, value);
          }
        });
    if (!removed.isEmpty()) {
      for (Label label : node.getLabels()) {
        if (removed.contains(label.name())) {
          node.removeLabel(label);
        }
      }
    }
    added.forEach(name -> node.addLabel(Label.label((String) name)));
  }
}
