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
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.procedure.Internal;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/**
 * What the queries nodes/outline and links/of_ontology give for a page of nodes, in columns. Cypher
 * reads each property on its own, and takes several times as long.
 */
public class Projection {
  private static final long ABSENT = Long.MIN_VALUE;

  public record Page(Map<String, Object> columns) {}

  @Internal
  @Procedure(name = "ontopart.internal.project", mode = Mode.READ)
  public Stream<Page> project(
      @Name("nodes") List<Node> nodes,
      @Name("ontology") String ontology,
      @Name("names") Map<String, Object> names) {
    Columns columns = new Columns(ontology, names);
    nodes.forEach(columns::addNode);
    nodes.forEach(columns::addLinks);
    return Stream.of(new Page(columns.asMap()));
  }

  private static final class Columns {
    private final String ontology;
    private final String classLabel;
    private final String propertyLabel;
    private final String labelKey;
    private final String[] keys;

    // The ordinary classes come first, and then whatever else a link begins or ends at.
    private final Map<Node, Integer> positions = new HashMap<>();
    private final List<String> uris = new ArrayList<>();
    private final List<String> elements = new ArrayList<>();
    private final LongStream.Builder values = LongStream.builder();
    private final LongStream.Builder obsolete = LongStream.builder();
    private final LongStream.Builder labelled = LongStream.builder();
    private final List<String> labels = new ArrayList<>();
    private final List<String> languages = new ArrayList<>();
    private final List<Object> others = new ArrayList<>();
    private final LongStream.Builder links = LongStream.builder();
    private final Map<List<Object>, Integer> forms = new LinkedHashMap<>();

    Columns(String ontology, Map<String, Object> names) {
      this.ontology = ontology;
      classLabel = (String) names.get("classLabel");
      propertyLabel = (String) names.get("propertyLabel");
      labelKey = (String) names.get("labelKey");
      keys =
          (new String[] {
            "uri",
            "statements",
            "obsolete",
            "labels",
            "labelLanguages",
            labelKey,
            "clusterId",
            "isAttractor",
            "subcluster"
          });
    }

    void addNode(Node node) {
      List<String> kinds = new ArrayList<>();
      for (Label label : node.getLabels()) {
        kinds.add(label.name());
      }
      Map<String, Object> own = node.getProperties(keys);
      String[] texts = texts(own.getOrDefault("labels", own.get(labelKey)));
      String[] tags = texts(own.get("labelLanguages"));
      boolean isOrdinary =
          kinds.contains(classLabel)
              && !kinds.contains(propertyLabel)
              && !own.containsKey("statements")
              && texts != null
              && tags != null
              && own.getOrDefault("obsolete", false) instanceof Boolean
              && hasRegularValues(own);
      if (!isOrdinary) {
        others.add(List.of(node.getElementId(), kinds, node.getAllProperties()));
        return;
      }
      int position = uris.size();
      positions.put(node, position);
      uris.add((String) own.get("uri"));
      elements.add(node.getElementId());
      values.add((Long) own.getOrDefault("clusterId", ABSENT));
      values.add(own.get("isAttractor") instanceof Boolean flag ? (flag ? 1 : 0) : ABSENT);
      values.add((Long) own.getOrDefault("subcluster", ABSENT));
      if (Boolean.TRUE.equals(own.get("obsolete"))) {
        obsolete.add(position);
      }
      for (int at = 0; at < texts.length; at++) {
        labelled.add(position);
        labels.add(texts[at]);
        languages.add(at < tags.length ? tags[at] : "");
      }
    }

    void addLinks(Node node) {
      try (ResourceIterable<Relationship> leaving = node.getRelationships(Direction.OUTGOING)) {
        for (Relationship link : leaving) {
          Map<String, Object> own = link.getAllProperties();
          String[] owners = texts(own.get("ontologies"));
          if (owners != null && Arrays.asList(owners).contains(ontology)) {
            List<Object> form =
                Arrays.asList(
                    link.getType().name(),
                    own.get("onPropertyURI"),
                    own.get("restrictionType"),
                    own.get("cardinalityVal"),
                    own.get("weight"));
            links.add(positionOf(node)).add(positionOf(link.getEndNode()));
            links.add(forms.computeIfAbsent(form, unseen -> forms.size()));
          }
        }
      }
    }

    Map<String, Object> asMap() {
      return Map.of(
          "uris", packed(uris),
          "elements", packed(elements),
          "values", packed(values.build().toArray()),
          "obsolete", packed(obsolete.build().toArray()),
          "labelled", packed(labelled.build().toArray()),
          "labels", packed(labels),
          "languages", packed(languages),
          "rows", others,
          "links", packed(links.build().toArray()),
          "forms", List.copyOf(forms.keySet()));
    }

    /** As NumPy holds them, since a list would be converted item by item at every step. */
    private static byte[] packed(long[] numbers) {
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * numbers.length);
      bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(numbers);
      return bytes.array();
    }

    /** As Arrow holds them: where each begins, and their bytes. */
    private static List<byte[]> packed(List<String> texts) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      long[] offsets = new long[texts.size() + 1];
      for (int at = 0; at < texts.size(); at++) {
        bytes.writeBytes(texts.get(at).getBytes(StandardCharsets.UTF_8));
        offsets[at + 1] = bytes.size();
      }
      return List.of(packed(offsets), bytes.toByteArray());
    }

    private int positionOf(Node node) {
      return positions.computeIfAbsent(
          node,
          unseen -> {
            uris.add(unseen.getProperty("uri", "") instanceof String uri ? uri : "");
            return uris.size() - 1;
          });
    }

    /** Whether a write-back could have left them, or there are none. */
    private static boolean hasRegularValues(Map<String, Object> own) {
      if (!own.containsKey("clusterId")) {
        return !own.containsKey("isAttractor") && !own.containsKey("subcluster");
      }
      return own.get("clusterId") instanceof Long
          && own.get("isAttractor") instanceof Boolean
          && own.getOrDefault("subcluster", ABSENT) instanceof Long;
    }

    /** Null if the value is neither absent, a text nor a list of texts. */
    private static String[] texts(Object value) {
      if (value == null) {
        return new String[0];
      }
      if (value instanceof String text) {
        return new String[] {text};
      }
      return value instanceof String[] several ? several : null;
    }
  }
}
