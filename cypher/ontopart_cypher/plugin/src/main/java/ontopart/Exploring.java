package ontopart;

import static ontopart.Json.field;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.UserFunction;

/** The procedures and functions that read a stored partition. They need no engine. */
public class Exploring {
  @Context public Transaction tx;

  public record Cluster(long clusterId, long size, String label, String attractor) {}

  public record Member(Node node, String id, String label, boolean isAttractor) {}

  public record Neighbour(long clusterId, String label, double weight) {}

  public record BorderClass(Node node, String id, String label, List<Long> neighbours) {}

  public record Hit(Node node, String id, String label, String matched, Long clusterId) {}

  public record Mapping(
      Node node,
      String ontology,
      String id,
      String label,
      Long clusterId,
      double confidence,
      List<String> evidence) {}

  public record Counterpart(String ontology, long clusterId, String label, long mappings) {}

  @Procedure(name = "ontopart.clusters", mode = Mode.READ)
  @Description("Returns an ontology's clusters, largest first.")
  public Stream<Cluster> clusters(@Name("ontology") String ontology) {
    return ask("clusters", ontology, Map.of())
        .map(
            row ->
                new Cluster(
                    field(row, "clusterId"),
                    field(row, "size"),
                    field(row, "label"),
                    field(row, "attractor")));
  }

  @Procedure(name = "ontopart.members", mode = Mode.READ)
  @Description("Returns a cluster's classes, its attractor first.")
  public Stream<Member> members(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask("members", ontology, one("clusterId", clusterId))
        .map(
            row ->
                new Member(
                    field(row, "node"),
                    field(row, "id"),
                    field(row, "label"),
                    field(row, "isAttractor")));
  }

  @Procedure(name = "ontopart.neighbours", mode = Mode.READ)
  @Description("Returns the clusters that a cluster has edges to, most strongly tied first.")
  public Stream<Neighbour> neighbours(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask("neighbours", ontology, one("clusterId", clusterId))
        .map(
            row ->
                new Neighbour(field(row, "clusterId"), field(row, "label"), field(row, "weight")));
  }

  @Procedure(name = "ontopart.border", mode = Mode.READ)
  @Description("Returns a cluster's classes that have an edge to another cluster.")
  public Stream<BorderClass> border(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask("border", ontology, one("clusterId", clusterId))
        .map(
            row ->
                new BorderClass(
                    field(row, "node"),
                    field(row, "id"),
                    field(row, "label"),
                    field(row, "neighbours")));
  }

  @Procedure(name = "ontopart.search", mode = Mode.READ)
  @Description("Returns the classes with a label or synonym that holds the text, nearest first.")
  public Stream<Hit> search(
      @Name("ontology") String ontology,
      @Name("text") String text,
      @Name(value = "limit", defaultValue = "25") long limit) {
    Map<String, Object> parameters = one("text", text);
    parameters.put("limit", limit);
    return ask("search", ontology, parameters)
        .map(
            row ->
                new Hit(
                    field(row, "node"),
                    field(row, "id"),
                    field(row, "label"),
                    field(row, "matched"),
                    field(row, "clusterId")));
  }

  @Procedure(name = "ontopart.mappings", mode = Mode.READ)
  @Description("Returns what a class or property maps to in other ontologies, surest first.")
  public Stream<Mapping> mappings(@Name("ontology") String ontology, @Name("iri") String iri) {
    return ask("mappings", ontology, one("id", iri))
        .map(
            row ->
                new Mapping(
                    field(row, "node"),
                    field(row, "ontology"),
                    field(row, "id"),
                    field(row, "label"),
                    field(row, "clusterId"),
                    field(row, "confidence"),
                    field(row, "evidence")));
  }

  @Procedure(name = "ontopart.counterparts", mode = Mode.READ)
  @Description("Returns the clusters of other ontologies that a cluster's classes map into.")
  public Stream<Counterpart> counterparts(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask("counterparts", ontology, one("clusterId", clusterId))
        .map(
            row ->
                new Counterpart(
                    field(row, "ontology"),
                    field(row, "clusterId"),
                    field(row, "label"),
                    field(row, "mappings")));
  }

  @UserFunction(name = "ontopart.clusterOf")
  @Description("Returns the id of the cluster that holds an IRI, or null.")
  public Long clusterOf(@Name("ontology") String ontology, @Name("iri") String iri) {
    List<Map<String, Object>> rows = ask("cluster_of", ontology, one("id", iri)).toList();
    return rows.isEmpty() ? null : (Long) rows.get(0).get("clusterId");
  }

  @UserFunction(name = "ontopart.version")
  @Description("Returns the version of the ontopart plugin.")
  public String version() {
    return Resources.VERSION;
  }

  private Stream<Map<String, Object>> ask(
      String question, String ontology, Map<String, Object> parameters) {
    requireReadable(ontology);
    Map<String, Object> all = new HashMap<>(parameters);
    all.put("ontology", ontology);
    return rows("explore/" + question, all).stream();
  }

  private void requireReadable(String ontology) {
    List<String> names = new ArrayList<>();
    for (Map<String, Object> row : rows("ontologies/list", Map.of())) {
      Map<String, Object> stored = field(row, "record");
      if (((Number) stored.get("formatVersion")).longValue() > Resources.FORMAT_VERSION) {
        throw new IllegalStateException(
            "The database was written by a newer ontopart. Upgrade the plugin.");
      }
      names.add((String) stored.get("name"));
    }
    if (!names.contains(ontology)) {
      String held = names.isEmpty() ? "Import one first" : "It has: " + String.join(", ", names);
      throw new IllegalArgumentException(
          "the database has no ontology \"" + ontology + "\". " + held + ".");
    }
  }

  private List<Map<String, Object>> rows(String query, Map<String, Object> parameters) {
    try (Result result = tx.execute(Resources.query(query), parameters)) {
      return result.stream().toList();
    }
  }

  /** Unlike Map.of, this takes Cypher's null. */
  private static Map<String, Object> one(String key, Object value) {
    Map<String, Object> parameters = new HashMap<>();
    parameters.put(key, value);
    return parameters;
  }
}
