package ontopart;

import static ontopart.Json.field;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    if (question.equals("search") || given.containsKey("id")) {
      parameters.put("indexed", hasIndexOfWords(tx));
    }
    if (given.containsKey("id")) {
      // Properties have mappings, but no clusters or topics.
      parameters.put("classesOnly", !question.equals("mappings"));
      List<Map<String, Object>> named = rows(text("named", stored), parameters);
      if (named.isEmpty()) {
        return List.of();
      }
      List<String> uris = field(named.get(0), "uris");
      if (uris.size() > 1) {
        throw new IllegalArgumentException(
            "\"" + given.get("id") + "\" names several classes: " + String.join(", ", uris) + ".");
      }
      parameters.put("uri", uris.get(0));
    }
    return rows(text(question, stored), parameters);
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
    if (!names.contains(ontology)) {
      String held = names.isEmpty() ? "Import one first" : "It has: " + String.join(", ", names);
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
    String query = Resources.query("explore/" + question);
    if (stored.get("classLabel") instanceof String label) {
      // Cypher reads a Unicode escape even between backticks.
      String escaped = label.replace("\\", "\\" + "u005C").replace("`", "``");
      return query.replace("(c:Class)", "(c:`" + escaped + "`)");
    }
    return query;
  }

  private List<Map<String, Object>> rows(String query, Map<String, Object> parameters) {
    try (Result result = tx.execute(query, parameters)) {
      return result.stream().toList();
    }
  }
}
