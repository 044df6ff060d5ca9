package ontopart;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** What the build put in the jar beside the classes. */
final class Resources {
  static final String VERSION = text("version");
  static final long FORMAT_VERSION = Long.parseLong(text("format-version"));

  private Resources() {}

  static String query(String name) {
    return text("queries/" + name + ".cypher");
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
