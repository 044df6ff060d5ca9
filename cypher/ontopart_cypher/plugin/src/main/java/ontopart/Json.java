package ontopart;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Entity;

/** Cypher's values as JSON, and back. */
final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper().enable(DeserializationFeature.USE_LONG_FOR_INTS);

  private Json() {}

  static byte[] write(Object value) throws IOException {
    return MAPPER.writeValueAsBytes(plain(value));
  }

  static Map<String, Object> read(String line) throws IOException {
    return MAPPER.readValue(line, new TypeReference<Map<String, Object>>() {});
  }

  /** Returns a field as the type that is wanted. The engine's messages are taken on trust. */
  @SuppressWarnings("unchecked")
  static <T> T field(Map<String, Object> message, String key) {
    return (T) message.get(key);
  }

  private static Object plain(Object value) {
    if (value == null
        || value instanceof String
        || value instanceof Number
        || value instanceof Boolean) {
      return value;
    }
    if (value instanceof Entity entity) {
      return entity.getElementId();
    }
    if (value instanceof Map<?, ?> map) {
      Map<Object, Object> copy = new LinkedHashMap<>();
      map.forEach((key, item) -> copy.put(key, plain(item)));
      return copy;
    }
    if (value instanceof Iterable<?> items) {
      List<Object> copy = new ArrayList<>();
      items.forEach(item -> copy.add(plain(item)));
      return copy;
    }
    if (value instanceof Object[] items) {
      return plain(Arrays.asList(items));
    }
    return value.getClass().isArray() ? value : value.toString();
  }
}
