package ontopart;

import static ontopart.Json.field;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.schema.Schema;

/** Runs the queries of explore.cypher, as questions.py does for Python. */
record Questions(Transaction tx) {
  List<Map<String, Object>> ask(String question, String ontology, Map<String, Object> given) {
    Map<String, Object> stored = recordOf(ontology);
    if (question.startsWith("topic") && !stored.containsKey("topics")) {
      throw new IllegalStateException(
          "\"" + ontology + "\" has no topics yet. Call ontopart.partition.write.");
    }
    if (stored.containsKey("pending")) {
      throw new IllegalStateException(
          "the classes of \"" + ontology + "\" are still getting their clusters.");
    }
    Map<String, Object> parameters = new HashMap<>(given);
    parameters.put("ontology", ontology);
    if (question.equals("search")) {
      parameters.put("indexed", hasIndexOfWords(tx));
    }
    if (given.containsKey("id")) {
      // Properties have mappings, but no clusters or topics.
      List<Found> found = find(stored, given.get("id"), !question.equals("mappings"));
      if (found.isEmpty()) {
        return List.of();
      }
      if (found.size() > 1) {
        String ids = found.stream().map(Found::id).collect(Collectors.joining(", "));
        throw new IllegalArgumentException(
            "\"" + given.get("id") + "\" names several classes: " + ids + ".");
      }
      parameters.put("element", found.get(0).element());
    }
    Object topic = given.get("topicId");
    if (topic instanceof String || topic instanceof Node) {
      List<Map<String, Object>> named = topicsNamed(stored, topic);
      if (named.isEmpty()) {
        return List.of();
      }
      parameters.putAll(named.get(0));
    }
    return rows(text(question, stored), parameters);
  }

  /** Returns a value with an id in the place of each node, since the engine knows no nodes. */
  Object withIds(Object value, String ontology) {
    if (value instanceof List<?> items) {
      return items.stream().map(item -> withIds(item, ontology)).toList();
    }
    if (value instanceof Map<?, ?> map) {
      return withIdsAsValues(map, ontology);
    }
    return value instanceof Node node ? idOf(node, ontology) : value;
  }

  Map<String, Object> withIdsAsValues(Map<?, ?> map, String ontology) {
    Map<String, Object> spelt = new LinkedHashMap<>();
    map.forEach((key, value) -> spelt.put(key.toString(), withIds(value, ontology)));
    return spelt;
  }

  /** Returns the id that a node has as a class of an ontology, which may be null for none. */
  private String idOf(Node node, String ontology) {
    if (ontology == null) {
      return node.getProperty("uri", node.getElementId()).toString();
    }
    List<Found> found = find(recordOf(ontology), node, true);
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "a node that was given is no class of \"" + ontology + "\".");
    }
    return found.get(0).id();
  }

  private record Found(String element, String id) {}

  private List<Found> find(Map<String, Object> stored, Object name, boolean classesOnly) {
    Map<String, Object> parameters = new HashMap<>();
    parameters.put("ontology", stored.get("name"));
    parameters.put("classesOnly", classesOnly);
    if (name instanceof Node node) {
      parameters.put("element", node.getElementId());
    } else {
      parameters.put("id", Objects.toString(name, null));
      parameters.put("indexed", hasIndexOfWords(tx));
    }
    List<Map<String, Object>> rows =
        rows(text(name instanceof Node ? "node" : "named", stored), parameters);
    List<List<String>> pairs = rows.isEmpty() ? List.of() : field(rows.get(0), "found");
    return pairs.stream().map(pair -> new Found(pair.get(0), pair.get(1))).toList();
  }

  private List<Map<String, Object>> topicsNamed(Map<String, Object> stored, Object name) {
    List<Found> heads = find(stored, name, true);
    Map<String, Object> parameters = new HashMap<>();
    parameters.put("ontology", stored.get("name"));
    parameters.put("element", name instanceof Node node ? node.getElementId() : null);
    parameters.put("text", name instanceof String ? name : null);
    parameters.put("head", heads.size() == 1 ? heads.get(0).id() : null);
    return rows(text("topic_named", stored), parameters);
  }

  Map<String, Map<String, Object>> records() {
    Map<String, Map<String, Object>> records = new LinkedHashMap<>();
    for (Map<String, Object> row : rows(Resources.query("ontologies/list"), Map.of())) {
      Map<String, Object> stored = field(row, "record");
      if (((Number) stored.get("formatVersion")).longValue() > Resources.FORMAT_VERSION) {
        throw new IllegalStateException(
            "The database was written by a newer ontopart. Upgrade the plugin.");
      }
      records.put((String) stored.get("name"), stored);
    }
    return records;
  }

  private Map<String, Object> recordOf(String ontology) {
    Map<String, Map<String, Object>> records = records();
    Set<String> names = records.keySet();
    if (ontology == null) {
      throw new IllegalArgumentException(
          "this needs an ontology's name. Give your own graph one with ontopart.adopt.");
    }
    if (!names.contains(ontology)) {
      String held =
          names.isEmpty() ? "Import or adopt one first" : "It has: " + String.join(", ", names);
      throw new IllegalArgumentException(
          "the database has no ontology \"" + ontology + "\". " + held + ".");
    }
    return records.get(ontology);
  }

  static boolean hasIndexOfWords(Transaction tx) {
    Schema schema = tx.schema();
    try {
      return schema.getIndexState(schema.getIndexByName("ontopart_words"))
          == Schema.IndexState.ONLINE;
    } catch (IllegalArgumentException absent) {
      return false;
    }
  }

  private static String text(String question, Map<String, Object> stored) {
    String kind = stored.containsKey("adoption") ? "adopted" : "imported";
    List<String> labels = texts(stored.get("classLabels"));
    String either = labels.stream().map(Questions::quote).collect(Collectors.joining("|"));
    return Resources.query(kind + "/explore/" + question).replace(":Class)", ":" + either + ")");
  }

  /** Returns a list of texts, which is an array if it comes straight from a property. */
  private static List<String> texts(Object value) {
    List<?> items = value instanceof Object[] array ? List.of(array) : (List<?>) value;
    return items.stream().map(Object::toString).toList();
  }

  private static String quote(String label) {
    // Cypher reads a Unicode escape even between backticks.
    return "`" + label.replace("\\", "\\" + "u005C").replace("`", "``") + "`";
  }

  private List<Map<String, Object>> rows(String query, Map<String, Object> parameters) {
    try (Result result = tx.execute(query, parameters)) {
      return result.stream().toList();
    }
  }
}
