package ontopart;

import static ontopart.Json.field;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/** The procedures that put a partition to work on the user's own data. They need the engine. */
public class Analysing {
  @Context public Transaction tx;
  @Context public TerminationGuard guard;
  @Context public GraphDatabaseService database;
  @Context public Log log;

  public record TopicCount(
      long topicId,
      Long parentId,
      String label,
      String head,
      long items,
      Long subsetItems,
      Double expected,
      Double fold,
      Double p,
      Double q,
      List<String> warnings) {}

  public record SimilarItem(
      Node node,
      double score,
      List<String> shared,
      long rank,
      String query,
      List<String> warnings) {}

  public record Theme(
      long themeId,
      Long parentId,
      String label,
      List<String> terms,
      List<Node> nodes,
      String head,
      String representative,
      List<String> warnings) {}

  @NotThreadSafe
  @Procedure(name = "ontopart.rollup", mode = Mode.READ)
  @Description("Counts the items of each topic, and tests a subset for over-representation.")
  public Stream<TopicCount> rollup(
      @Name("ontology") String ontology, @Name("config") Map<String, Object> config) {
    Map<String, Object> options = new HashMap<>(config == null ? Map.of() : config);
    Map<String, Object> inputs = new HashMap<>();
    inputs.put("subset", withElements(options.remove("subset")));
    return run(TopicCount.class, "rollup", ontology, options, inputs);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.similar", mode = Mode.READ)
  @Description("Returns the items that most resemble a list of terms, or another item.")
  public Stream<SimilarItem> similar(
      @Name("ontology") String ontology,
      @Name("terms") Object terms,
      @Name("config") Map<String, Object> config) {
    if (isEmpty(terms)) {
      return Stream.empty();
    }
    Map<String, Object> inputs =
        Map.of("terms", withElements(terms), "indexed", Questions.hasIndexOfWords(tx));
    return run(SimilarItem.class, "similar", ontology, config, inputs);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.themes", mode = Mode.READ)
  @Description("Groups a list of terms, or a map of terms to scores, into themes.")
  public Stream<Theme> themes(
      @Name("ontology") String ontology,
      @Name("terms") Object terms,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    if (isEmpty(terms)) {
      return Stream.empty();
    }
    Map<String, Object> inputs = Map.of("terms", new Questions(tx).withIds(terms, ontology));
    return run(Theme.class, "themes", ontology, config, inputs);
  }

  private <R extends Record> Stream<R> run(
      Class<R> type,
      String mode,
      String ontology,
      Map<String, Object> config,
      Map<String, Object> inputs) {
    Map<String, Object> job = new HashMap<>(inputs);
    job.put("options", new Questions(tx).withIds(config == null ? Map.of() : config, ontology));
    Map<String, Object> answer = new Engine(tx, guard, database, log).run(mode, job, ontology);
    List<Map<String, Object>> rows = field(answer, "rows");
    rows.forEach(row -> row.put("warnings", answer.get("warnings")));
    return Rows.as(type, rows, tx);
  }

  private static boolean isEmpty(Object terms) {
    return terms == null || terms instanceof List<?> list && list.isEmpty();
  }

  /** Marks each node's element id, so that the engine can tell it from a name. */
  private static Object withElements(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(Analysing::withElements).toList();
    }
    return value instanceof Node node ? Map.of("elementId", node.getElementId()) : value;
  }
}
