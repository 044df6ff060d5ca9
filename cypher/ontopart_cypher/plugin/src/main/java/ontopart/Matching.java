package ontopart;

import static ontopart.Json.field;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.TerminationGuard;

/** The procedures that match two partitioned ontologies. They need the engine. */
public class Matching {
  @Context public Transaction tx;
  @Context public TerminationGuard guard;

  public record Pair(
      Node source,
      String sourceId,
      String sourceLabel,
      Node target,
      String targetId,
      String targetLabel,
      double confidence,
      List<String> evidence) {}

  public record Summary(
      long mappings,
      long anchors,
      long subtasks,
      Map<String, Object> configuration,
      Map<String, Object> seconds,
      List<String> warnings) {}

  @Procedure(name = "ontopart.match.stream", mode = Mode.READ)
  @Description("Matches two ontologies and returns each mapping. Writes nothing.")
  public Stream<Pair> stream(
      @Name("source") String source,
      @Name("target") String target,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    List<Map<String, Object>> rows =
        field(Engine.run("match.stream", config, tx, guard, source, target), "rows");
    return rows.stream()
        .map(
            row ->
                new Pair(
                    tx.getNodeByElementId(field(row, "source_node")),
                    field(row, "source"),
                    field(row, "source_label"),
                    tx.getNodeByElementId(field(row, "target_node")),
                    field(row, "target"),
                    field(row, "target_label"),
                    field(row, "confidence"),
                    field(row, "evidence")));
  }

  @Procedure(name = "ontopart.match.write", mode = Mode.WRITE)
  @Description("Matches two ontologies and stores the mappings as MAPS_TO.")
  public Stream<Summary> write(
      @Name("source") String source,
      @Name("target") String target,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Map<String, Object> result = Engine.run("match.write", config, tx, guard, source, target);
    return Stream.of(
        new Summary(
            field(result, "mappings"),
            field(result, "anchors"),
            field(result, "subtasks"),
            field(result, "configuration"),
            field(result, "seconds"),
            field(result, "warnings")));
  }
}
