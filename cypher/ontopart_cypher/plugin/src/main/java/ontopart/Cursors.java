package ontopart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.internal.kernel.api.TokenRead;
import org.neo4j.internal.kernel.api.TokenSet;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.storageengine.api.RelationshipSelection;

/**
 * Reads nodes with the kernel's cursors, under the caller's rights. The Core API would look up each
 * key, and each relationship, anew for every node.
 */
final class Cursors implements AutoCloseable {
  private final KernelTransaction kernel;
  private final TokenRead tokens;
  private final NodeCursor node;
  private final PropertyCursor property;
  private final RelationshipTraversalCursor link;

  /** Some keys of properties, with their tokens. */
  record Keys(String[] names, int[] tokens, PropertySelection selection) {
    int placeOf(int token) {
      int place = 0;
      while (tokens[place] != token) {
        place++;
      }
      return place;
    }
  }

  /** A relationship, with a value or null for each of some keys. */
  record Link(String type, long end, Object[] properties) {}

  Cursors(Transaction tx) {
    kernel = ((InternalTransaction) tx).kernelTransaction();
    tokens = kernel.tokenRead();
    node = kernel.cursors().allocateNodeCursor(kernel.cursorContext(), kernel.memoryTracker());
    property =
        kernel.cursors().allocatePropertyCursor(kernel.cursorContext(), kernel.memoryTracker());
    link =
        kernel
            .cursors()
            .allocateRelationshipTraversalCursor(kernel.cursorContext(), kernel.memoryTracker());
  }

  @SuppressWarnings("removal")
  static long idOf(Node node) {
    return node.getId();
  }

  Keys keys(String... names) {
    int[] ids = Arrays.stream(names).mapToInt(tokens::propertyKey).toArray();
    int[] known = Arrays.stream(ids).filter(id -> id >= 0).distinct().toArray();
    return new Keys(names, ids, PropertySelection.selection(known));
  }

  /** Goes to a node, and returns false if it has been deleted. */
  boolean moveTo(long id) {
    kernel.dataRead().singleNode(id, node);
    return node.next();
  }

  List<String> labels() {
    TokenSet labels = node.labels();
    List<String> names = new ArrayList<>();
    for (int at = 0; at < labels.numberOfTokens(); at++) {
      names.add(tokens.labelGetName(labels.token(at)));
    }
    return names;
  }

  Map<String, Object> properties(Keys keys) {
    Map<String, Object> found = new HashMap<>();
    node.properties(property, keys.selection);
    while (property.next()) {
      found.put(keys.names[keys.placeOf(property.propertyKey())], value());
    }
    return found;
  }

  List<Link> linksFrom(long id, Keys keys) {
    List<Link> found = new ArrayList<>();
    if (!moveTo(id)) {
      return found;
    }
    node.relationships(link, RelationshipSelection.selection(Direction.OUTGOING));
    while (link.next()) {
      Object[] values = new Object[keys.names.length];
      link.properties(property, keys.selection);
      while (property.next()) {
        values[keys.placeOf(property.propertyKey())] = value();
      }
      String type = tokens.relationshipTypeGetName(link.type());
      found.add(new Link(type, link.targetNodeReference(), values));
    }
    return found;
  }

  private Object value() {
    return property.propertyValue().asObject();
  }

  @Override
  public void close() {
    link.close();
    property.close();
    node.close();
  }
}
