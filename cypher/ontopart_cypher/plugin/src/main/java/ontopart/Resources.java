package ontopart;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the build put in the jar beside the classes. */
final class Resources {
  static final String VERSION = text("version");
  static final long FORMAT_VERSION = Long.parseLong(text("format-version"));
  private static final Map<String, String> QUERIES = new ConcurrentHashMap<>();

  private Resources() {}

  static String query(String name) {
    return QUERIES.computeIfAbsent(name, unseen -> text("queries/" + unseen + ".cypher"));
  }

  private static String text(String path) {
    try (InputStream stream = Resources.class.getResourceAsStream(path)) {
      if (stream == null) {
        throw new IllegalStateException(
            "The jar lacks " + path + ". Build it with `ontopart plugin build`.");
      }
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }
}
