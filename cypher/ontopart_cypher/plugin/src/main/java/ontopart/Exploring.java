package ontopart;

import static ontopart.Json.field;

import java.time.ZonedDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.procedure.UserFunction;

/** The procedures and functions that read a stored partition. They need no engine. */
public class Exploring {
  private static final long HITS = 25;

  @Context public Transaction tx;

  public record Ontology(
      String name,
      String source,
      long classes,
      long links,
      ZonedDateTime importedAt,
      Long clusters,
      Double modularity,
      boolean stale) {}

  public record Cluster(long clusterId, long size, String label, String attractor) {}

  public record Member(Node node, String id, String label, boolean isAttractor) {}

  public record Topic(
      Node node, long topicId, Long parentId, String label, String head, long size, Long below) {}

  public record TopicMember(
      Node node, String id, String label, long clusterId, boolean isAttractor) {}

  public record Neighbour(long clusterId, String label, double weight) {}

  public record BorderClass(Node node, String id, String label, List<Long> neighbours) {}

  public record Hit(
      Node node, String id, String label, String matched, Long clusterId, double score) {}

  public record Described(
      Node node,
      String id,
      String label,
      String definition,
      List<String> synonyms,
      List<String> parents,
      List<String> children,
      Long clusterId,
      List<String> topics,
      List<String> parentIds,
      List<String> childIds) {}

  public record Mapping(
      Node node,
      String ontology,
      String id,
      String label,
      Long clusterId,
      double confidence,
      List<String> evidence) {}

  public record Counterpart(String ontology, long clusterId, String label, long mappings) {}

  @NotThreadSafe
  @Procedure(name = "ontopart.ontologies", mode = Mode.READ)
  @Description("Returns the ontologies in the database, by name.")
  public Stream<Ontology> ontologies() {
    return new Questions(tx)
        .records().values().stream()
            .map(
                row ->
                    new Ontology(
                        field(row, "name"),
                        field(row, "source"),
                        field(row, "classes"),
                        field(row, "links"),
                        ZonedDateTime.parse(field(row, "importedAt")),
                        field(row, "clusters"),
                        field(row, "modularity"),
                        row.get("partitionedRevision") instanceof String partitioned
                            && !partitioned.equals(row.get("revision"))));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.clusters", mode = Mode.READ)
  @Description("Returns an ontology's clusters, largest first.")
  public Stream<Cluster> clusters(@Name("ontology") String ontology) {
    return ask(Cluster.class, "clusters", ontology, Map.of());
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.members", mode = Mode.READ)
  @Description("Returns a cluster's classes, its attractor first.")
  public Stream<Member> members(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask(Member.class, "members", ontology, parameter("clusterId", clusterId));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.topics", mode = Mode.READ)
  @Description("Returns the top level of an ontology's topics, or the subtopics of one.")
  public Stream<Topic> topics(
      @Name("ontology") String ontology,
      @Name(value = "topicId", defaultValue = "-1") Object topicId) {
    return ask(Topic.class, "topics", ontology, parameter("topicId", topicId));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.topicsOf", mode = Mode.READ)
  @Description("Returns the topics that hold a class, from the top down.")
  public Stream<Topic> topicsOf(@Name("ontology") String ontology, @Name("iri") Object iri) {
    return ask(Topic.class, "topics_of", ontology, parameter("id", iri));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.topicClusters", mode = Mode.READ)
  @Description("Returns the clusters in a topic and its subtopics, largest first.")
  public Stream<Cluster> topicClusters(
      @Name("ontology") String ontology, @Name("topicId") Object topicId) {
    return ask(Cluster.class, "topic_clusters", ontology, parameter("topicId", topicId));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.topicMembers", mode = Mode.READ)
  @Description("Returns the classes in a topic and its subtopics.")
  public Stream<TopicMember> topicMembers(
      @Name("ontology") String ontology, @Name("topicId") Object topicId) {
    return ask(TopicMember.class, "topic_members", ontology, parameter("topicId", topicId));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.neighbours", mode = Mode.READ)
  @Description("Returns the clusters that a cluster has edges to, most strongly tied first.")
  public Stream<Neighbour> neighbours(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask(Neighbour.class, "neighbours", ontology, parameter("clusterId", clusterId));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.border", mode = Mode.READ)
  @Description("Returns a cluster's classes that have an edge to another cluster.")
  public Stream<BorderClass> border(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask(BorderClass.class, "border", ontology, parameter("clusterId", clusterId));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.search", mode = Mode.READ)
  @Description("Returns the classes that have that id, or those words in a label or synonym.")
  public Stream<Hit> search(
      @Name("ontology") String ontology,
      @Name("text") String text,
      @Name(value = "limit", defaultValue = "" + HITS) Long limit) {
    Map<String, Object> parameters = parameter("text", text);
    parameters.put("limit", limit == null ? HITS : limit);
    return ask(Hit.class, "search", ontology, parameters);
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.describe", mode = Mode.READ)
  @Description("Returns a class with its texts, parents, children, cluster and topics.")
  public Stream<Described> describe(@Name("ontology") String ontology, @Name("iri") Object iri) {
    return ask(Described.class, "describe", ontology, parameter("id", iri));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.mappings", mode = Mode.READ)
  @Description("Returns what a class or property maps to in other ontologies, surest first.")
  public Stream<Mapping> mappings(@Name("ontology") String ontology, @Name("iri") Object iri) {
    return ask(Mapping.class, "mappings", ontology, parameter("id", iri));
  }

  @NotThreadSafe
  @Procedure(name = "ontopart.counterparts", mode = Mode.READ)
  @Description("Returns the clusters of other ontologies that a cluster's classes map into.")
  public Stream<Counterpart> counterparts(
      @Name("ontology") String ontology, @Name("clusterId") Long clusterId) {
    return ask(Counterpart.class, "counterparts", ontology, parameter("clusterId", clusterId));
  }

  @NotThreadSafe
  @UserFunction(name = "ontopart.clusterOf")
  @Description("Returns the id of the cluster that holds a class, or null.")
  public Long clusterOf(@Name("ontology") String ontology, @Name("iri") Object iri) {
    List<Map<String, Object>> rows =
        new Questions(tx).ask("cluster_of", ontology, parameter("id", iri));
    return rows.isEmpty() ? null : (Long) rows.get(0).get("clusterId");
  }

  @NotThreadSafe
  @UserFunction(name = "ontopart.version")
  @Description("Returns the version of the ontopart plugin.")
  public String version() {
    return Resources.VERSION;
  }

  private <R extends Record> Stream<R> ask(
      Class<R> type, String question, String ontology, Map<String, Object> parameters) {
    return Rows.as(type, new Questions(tx).ask(question, ontology, parameters), tx);
  }

  /** Returns a map of one parameter, which unlike Map.of may be Cypher's null. */
  private static Map<String, Object> parameter(String key, Object value) {
    Map<String, Object> parameters = new HashMap<>();
    parameters.put(key, value);
    return parameters;
  }
}
