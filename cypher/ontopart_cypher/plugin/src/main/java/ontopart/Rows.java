package ontopart;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Fills the record that a procedure returns from a query's or the engine's rows, by name. */
final class Rows {
  private Rows() {}

  /** Returns a record for each row. A node may be given as its element id. */
  static <R extends Record> Stream<R> as(
      Class<R> type, List<Map<String, Object>> rows, Transaction tx) {
    RecordComponent[] columns = type.getRecordComponents();
    Class<?>[] types =
        Arrays.stream(columns).map(RecordComponent::getType).toArray(Class<?>[]::new);
    return rows.stream()
        .map(
            row -> {
              Object[] values = Arrays.stream(columns).map(each -> value(each, row, tx)).toArray();
              try {
                Constructor<R> constructor = type.getDeclaredConstructor(types);
                return constructor.newInstance(values);
              } catch (ReflectiveOperationException error) {
                throw new IllegalStateException("A row does not fit " + type.getName(), error);
              }
            });
  }

  private static Object value(RecordComponent column, Map<String, Object> row, Transaction tx) {
    if (!row.containsKey(column.getName())) {
      throw new IllegalStateException("A row lacks the column " + column.getName());
    }
    Object value = row.get(column.getName());
    if (column.getName().equals("nodes") && value instanceof List<?> ids) {
      return ids.stream().map(id -> tx.getNodeByElementId((String) id)).toList();
    }
    boolean isNode = column.getType() == Node.class;
    return isNode && value instanceof String id ? tx.getNodeByElementId(id) : value;
  }
}
