package ontopart;

import static ontopart.Json.field;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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

/** The procedures that need the engine. */
public class Partitioning {
  @Context public Transaction tx;
  @Context public TerminationGuard guard;
  @Context public GraphDatabaseService database;
  @Context public Log log;

  public record Assignment(Node node, long clusterId, boolean isAttractor, Long subcluster) {}

  public record Summary(
      long nodes,
      long edges,
      long clusters,
      long largest,
      double modularity,
      double cut,
      long iterations,
      boolean converged,
      Map<String, Object> details,
      Map<String, Object> configuration,
      Map<String, Object> seconds,
      List<String> warnings) {}

  public record Adoption(String name, long classes, long links, List<String> warnings) {}

  public record Estimate(
      long nodes,
      long edges,
      long bytes,
      String requiredMemory,
      Map<String, Object> configuration,
      Map<String, Object> seconds) {}

  @NotThreadSafe
  @Procedure(name = "ontopart.adopt", mode = Mode.WRITE)
  @Description("Gives a name to what n10s loaded, or to nodes of your own. Adds no class or link.")
  public Stream<Adoption> adopt(
      @Name("name") String name,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return Rows.as(Adoption.class, List.of(engine().run("adopt.write", config, name)), tx);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.partition.stream", mode = Mode.READ)
  @Description("Partitions an ontology and returns each class with its cluster. Writes nothing.")
  public Stream<Assignment> stream(
      @Name("ontology") String ontology,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Map<String, Object> table = engine().run("stream", withIds(config, ontology), ontology);
    List<String> nodes = field(table, "node");
    List<Long> clusters = field(table, "cluster");
    List<Boolean> attractors = field(table, "attractor");
    List<Long> subclusters = field(table, "subcluster");
    return IntStream.range(0, nodes.size())
        .mapToObj(
            row ->
                new Assignment(
                    tx.getNodeByElementId(nodes.get(row)),
                    clusters.get(row),
                    attractors.get(row),
                    subclusters == null ? null : subclusters.get(row)));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.partition.stats", mode = Mode.READ)
  @Description("Partitions an ontology and returns the partition's scores. Writes nothing.")
  public Stream<Summary> stats(
      @Name("ontology") String ontology,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return run(Summary.class, "stats", ontology, config);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.partition.write", mode = Mode.WRITE)
  @Description("Partitions an ontology and writes clusterId and isAttractor to each class.")
  public Stream<Summary> write(
      @Name("ontology") String ontology,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return run(Summary.class, "write", ontology, config);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.partition.estimate", mode = Mode.READ)
  @Description("Returns the most memory that the engine could need to partition an ontology.")
  public Stream<Estimate> estimate(
      @Name("ontology") String ontology,
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return run(Estimate.class, "estimate", ontology, config);
  }

  private <R extends Record> Stream<R> run(
      Class<R> type, String mode, String ontology, Map<String, Object> config) {
    return Rows.as(type, List.of(engine().run(mode, withIds(config, ontology), ontology)), tx);
  }

  private Map<String, Object> withIds(Map<String, Object> config, String ontology) {
    return new Questions(tx).withIdsAsValues(config == null ? Map.of() : config, ontology);
  }

  private Engine engine() {
    return new Engine(tx, guard, database, log);
  }
}
