package ontopart;

import static ontopart.Json.field;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

/** The procedures that match two partitioned ontologies. They need the engine. */
public class Matching {
  @Context public Transaction tx;
  @Context public TerminationGuard guard;
  @Context public GraphDatabaseService database;
  @Context public Log log;

  public record Pair(
      Node source,
      String sourceId,
      String sourceLabel,
      Node target,
      String targetId,
      String targetLabel,
      double confidence,
      List<String> evidence,
      String band,
      String predicate) {}

  public record Candidate(
      Node source,
      String sourceId,
      String sourceLabel,
      Node target,
      String targetId,
      String targetLabel,
      long rank,
      double confidence,
      List<String> evidence) {}

  public record Unmatched(Node node, String side, String id, String label, String topic) {}

  public record Verdict(String sourceId, String targetId, Boolean accepted) {}

  public record Summary(
      long mappings,
      Map<String, Object> bands,
      long withheld,
      long anchors,
      long subtasks,
      Map<String, Object> configuration,
      Map<String, Object> seconds,
      List<String> warnings,
      long broad) {}

  @NotThreadSafe
  @Procedure(name = "ontopart.match.stream", mode = Mode.READ)
  @Description("Matches two ontologies and returns each mapping. Writes nothing.")
  public Stream<Pair> stream(
      @Name("source") String source,
      @Name("target") String target,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return run(Pair.class, "match.stream", source, target, config);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.match.candidates", mode = Mode.READ)
  @Description("The five best targets for each class and property of the source.")
  public Stream<Candidate> candidates(
      @Name("source") String source,
      @Name("target") String target,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return run(Candidate.class, "match.candidates", source, target, config);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.match.unmatched", mode = Mode.READ)
  @Description("The classes and properties, of either ontology, that a match leaves unmapped.")
  public Stream<Unmatched> unmatched(
      @Name("source") String source,
      @Name("target") String target,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return run(Unmatched.class, "match.unmatched", source, target, config);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.match.review", mode = Mode.WRITE)
  @Description("Accepts or rejects a mapping, for every later match too. Null withdraws a verdict.")
  public Stream<Verdict> review(
      @Name("sourceId") Object source,
      @Name("targetId") Object target,
      @Name("accepted") Boolean accepted) {
    return judge(source, target, accepted, "exact");
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.match.reviewBroad", mode = Mode.WRITE)
  @Description("Accepts or rejects that the target is broader than the source. Null withdraws.")
  public Stream<Verdict> reviewBroad(
      @Name("sourceId") Object source,
      @Name("targetId") Object target,
      @Name("accepted") Boolean accepted) {
    return judge(source, target, accepted, "broad");
  }

  private Stream<Verdict> judge(Object source, Object target, Boolean accepted, String predicate) {
    // A procedure that writes may not SHOW INDEXES, so the engine cannot find this out.
    Map<String, Object> config = new HashMap<>(Map.of("indexed", Questions.hasIndexOfWords(tx)));
    config.put("accepted", accepted);
    config.put("predicate", predicate);
    config.put("areNodes", List.of(source instanceof Node, target instanceof Node));
    List<String> uris =
        field(engine().run("review.write", config, spell(source), spell(target)), "uris");
    return Stream.of(new Verdict(uris.get(0), uris.get(1), accepted));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.match.write", mode = Mode.WRITE)
  @Description("Matches two ontologies and stores the mappings as MAPS_TO.")
  public Stream<Summary> write(
      @Name("source") String source,
      @Name("target") String target,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Map<String, Object> result = engine().run("match.write", config, source, target);
    return Rows.as(Summary.class, List.of(result), tx);
  }

  private <R extends Record> Stream<R> run(
      Class<R> type, String mode, String source, String target, Map<String, Object> config) {
    return Rows.as(type, field(engine().run(mode, config, source, target), "rows"), tx);
  }

  private static String spell(Object name) {
    return name instanceof Node node ? node.getElementId() : Objects.toString(name, null);
  }

  private Engine engine() {
    return new Engine(tx, guard, database, log);
  }
}
