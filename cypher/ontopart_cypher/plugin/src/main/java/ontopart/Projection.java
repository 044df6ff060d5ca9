package ontopart;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Internal;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/**
 * What the queries nodes/outline or nodes/whole, and links/of_ontology, give for a page of nodes,
 * in columns. Cypher reads each property on its own, and takes several times as long.
 */
public class Projection {
  private static final long ABSENT = Long.MIN_VALUE;

  @Context public Transaction tx;

  public record Page(Map<String, Object> columns) {}

  @Internal
  @Procedure(name = "ontopart.internal.project", mode = Mode.READ)
  public Stream<Page> project(
      @Name("nodes") List<Node> nodes,
      @Name("ontology") String ontology,
      @Name("names") Map<String, Object> names) {
    try (Cursors cursors = new Cursors(tx)) {
      Columns columns = new Columns(cursors, ontology, names);
      nodes.forEach(columns::addNode);
      if (Boolean.TRUE.equals(names.get("links"))) {
        nodes.forEach(columns::addLinks);
      }
      return Stream.of(new Page(columns.asMap()));
    }
  }

  private static final class Columns {
    private final String ontology;
    private final String classLabel;
    private final String propertyLabel;
    private final String conceptLabel;
    private final String dataPropertyLabel;
    private final NodeTexts texts;
    private final Cursors cursors;
    private final Cursors.Keys keys;
    private final Cursors.Keys uriKey;
    private final Cursors.Keys linkKeys;

    // The ordinary classes come first, and then whatever else a link begins or ends at.
    private final Map<Long, Integer> positions = new HashMap<>();
    private final List<String> uris = new ArrayList<>();
    private final List<String> elements = new ArrayList<>();
    private final LongStream.Builder values = LongStream.builder();
    private final LongStream.Builder obsolete = LongStream.builder();
    private final LongStream.Builder undeclared = LongStream.builder();
    private final LongStream.Builder concepts = LongStream.builder();
    private final List<Object> others = new ArrayList<>();
    private final LongStream.Builder links = LongStream.builder();
    private final Map<List<Object>, Integer> forms = new LinkedHashMap<>();

    Columns(Cursors cursors, String ontology, Map<String, Object> names) {
      this.cursors = cursors;
      this.ontology = ontology;
      classLabel = (String) names.get("classLabel");
      propertyLabel = (String) names.get("propertyLabel");
      conceptLabel = (String) names.get("conceptLabel");
      dataPropertyLabel = (String) names.get("dataPropertyLabel");
      texts = new NodeTexts(names);
      keys =
          cursors.keys(
              "uri",
              "statements",
              "obsolete",
              "labels",
              "labelLanguages",
              "synonyms",
              (String) names.get("labelKey"),
              "clusterId",
              "isAttractor",
              "subcluster");
      uriKey = cursors.keys("uri");
      linkKeys =
          cursors.keys(
              "ontologies", "onPropertyURI", "restrictionType", "cardinalityVal", "weight");
    }

    void addNode(Node node) {
      long id = Cursors.idOf(node);
      if (!cursors.moveTo(id)) {
        return;
      }
      List<String> kinds = cursors.labels();
      Map<String, Object> properties =
          texts.isWhole ? node.getAllProperties() : cursors.properties(keys);
      int position = uris.size();
      boolean isOrdinary =
          kinds.contains(classLabel)
              && !kinds.contains(propertyLabel)
              && !kinds.contains(dataPropertyLabel)
              && !properties.containsKey("statements")
              && Boolean.TRUE.equals(properties.getOrDefault("obsolete", true))
              && Boolean.TRUE.equals(properties.getOrDefault("undeclared", true))
              && hasRegularValues(properties)
              && texts.add(position, properties);
      if (!isOrdinary) {
        others.add(List.of(node.getElementId(), kinds, node.getAllProperties()));
        return;
      }
      positions.put(id, position);
      uris.add((String) properties.get("uri"));
      elements.add(node.getElementId());
      values.add((Long) properties.getOrDefault("clusterId", ABSENT));
      values.add(properties.get("isAttractor") instanceof Boolean flag ? (flag ? 1 : 0) : ABSENT);
      values.add((Long) properties.getOrDefault("subcluster", ABSENT));
      if (Boolean.TRUE.equals(properties.get("obsolete"))) {
        obsolete.add(position);
      }
      if (properties.containsKey("undeclared")) {
        undeclared.add(position);
      }
      if (kinds.contains(conceptLabel)) {
        concepts.add(position);
      }
    }

    void addLinks(Node node) {
      long source = Cursors.idOf(node);
      for (Cursors.Link link : cursors.linksFrom(source, linkKeys)) {
        Object[] held = link.properties();
        String[] owners = NodeTexts.listed(held[0]);
        if (owners != null && Arrays.asList(owners).contains(ontology)) {
          // The form is the type, and then every property but the owners.
          held[0] = link.type();
          links.add(positionOf(source)).add(positionOf(link.end()));
          links.add(forms.computeIfAbsent(Arrays.asList(held), unseen -> forms.size()));
        }
      }
    }

    Map<String, Object> asMap() {
      return Map.ofEntries(
          Map.entry("whole", texts.isWhole),
          Map.entry("uris", pack(uris)),
          Map.entry("elements", pack(elements)),
          Map.entry("values", pack(values.build().toArray())),
          Map.entry("obsolete", pack(obsolete.build().toArray())),
          Map.entry("undeclared", pack(undeclared.build().toArray())),
          Map.entry("concepts", pack(concepts.build().toArray())),
          Map.entry("texts", pack(texts.values)),
          Map.entry("textOwners", pack(texts.owners.build().toArray())),
          Map.entry("textForms", List.copyOf(texts.forms.keySet())),
          Map.entry("rows", others),
          Map.entry("links", pack(links.build().toArray())),
          Map.entry("forms", List.copyOf(forms.keySet())));
    }

    /** Packs numbers as NumPy holds them, since a list would be converted at every step. */
    private static byte[] pack(long[] numbers) {
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * numbers.length);
      bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(numbers);
      return bytes.array();
    }

    /** Packs texts as Arrow holds them: where each begins, and their bytes. */
    private static List<byte[]> pack(List<String> texts) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      long[] offsets = new long[texts.size() + 1];
      for (int at = 0; at < texts.size(); at++) {
        bytes.writeBytes(texts.get(at).getBytes(StandardCharsets.UTF_8));
        offsets[at + 1] = bytes.size();
      }
      return List.of(pack(offsets), bytes.toByteArray());
    }

    private int positionOf(long node) {
      return positions.computeIfAbsent(
          node,
          unseen -> {
            cursors.moveTo(unseen);
            uris.add(cursors.properties(uriKey).get("uri") instanceof String uri ? uri : "");
            return uris.size() - 1;
          });
    }

    /** Tells whether a write-back could have left a node's values, or it has none. */
    private static boolean hasRegularValues(Map<String, Object> properties) {
      if (!properties.containsKey("clusterId")) {
        return !properties.containsKey("isAttractor") && !properties.containsKey("subcluster");
      }
      return properties.get("clusterId") instanceof Long
          && properties.get("isAttractor") instanceof Boolean
          && properties.getOrDefault("subcluster", ABSENT) instanceof Long;
    }
  }
}
