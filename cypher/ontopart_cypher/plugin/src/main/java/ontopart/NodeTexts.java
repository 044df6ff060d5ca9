package ontopart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The texts of a Projection's nodes: all of them, or only their labels. */
final class NodeTexts {
  private static final String[] NONE = {};
  private static final String[] SHOWN = {"label", "definition", "comment"};
  private static final String[] IDS = {
    "xrefs", "alternativeIds", "replacedBy", "consider", "subsets"
  };

  final boolean isWhole;
  final List<String> values = new ArrayList<>();

  /** Two numbers for each value: its node's position, and that of its form. */
  final LongStream.Builder owners = LongStream.builder();

  /** The number of each form, which is the key of a list, a language and a scope. */
  final Map<List<String>, Integer> forms = new LinkedHashMap<>();

  private final List<Group> groups = new ArrayList<>();
  private final String nameKey;

  /** The keys of some texts, of the one that is shown, and of the lists that go with them. */
  private record Group(String list, String shown, String languages, String scopes) {}

  NodeTexts(Map<String, Object> names) {
    isWhole = Boolean.TRUE.equals(names.get("whole"));
    nameKey = (String) names.get("nameKey");
    for (String text : isWhole ? SHOWN : Arrays.copyOf(SHOWN, 1)) {
      groups.add(new Group(text + "s", (String) names.get(text + "Key"), text + "Languages", ""));
    }
    if (isWhole) {
      groups.add(new Group("synonyms", "", "synonymLanguages", "synonymScopes"));
      Arrays.stream(IDS).forEach(key -> groups.add(new Group(key, "", "", "")));
    }
  }

  /** Adds nothing and returns false, if these columns cannot say all about the node's texts. */
  boolean add(int position, Map<String, Object> properties) {
    if (isWhole && !isNamedAfterItsUri(properties)) {
      return false;
    }
    // A class with no label may be shown by a synonym, which an outline leaves out.
    boolean hasLabel = properties.containsKey(groups.get(0).shown);
    if (!isWhole && !hasLabel && properties.containsKey("synonyms")) {
      return false;
    }
    for (Group group : groups) {
      if (!isRegular(group, properties)) {
        return false;
      }
    }
    for (Group group : groups) {
      String[] texts = listed(properties.getOrDefault(group.list, properties.get(group.shown)));
      String[] languages = listed(properties.get(group.languages));
      String[] scopes = listed(properties.get(group.scopes));
      for (int at = 0; at < texts.length; at++) {
        String language = at < languages.length ? languages[at] : "";
        List<String> form = List.of(group.list, language, at < scopes.length ? scopes[at] : "");
        values.add(texts[at]);
        owners.add(position).add(forms.computeIfAbsent(form, unseen -> forms.size()));
      }
    }
    return true;
  }

  /** Returns a property as texts, or null if it is neither absent, a text nor a list of them. */
  static String[] listed(Object value) {
    if (value == null) {
      return NONE;
    }
    if (value instanceof String text) {
      return new String[] {text};
    }
    return value instanceof String[] several ? several : null;
  }

  private boolean isRegular(Group group, Map<String, Object> properties) {
    String[] texts = listed(properties.get(group.list));
    String[] shown = listed(properties.get(group.shown));
    String[] scopes = listed(properties.get(group.scopes));
    if (texts == null
        || shown == null
        || scopes == null
        || listed(properties.get(group.languages)) == null) {
      return false;
    }
    if (!group.scopes.isEmpty()) {
      return scopes.length == texts.length;
    }
    // Whether the right one of several is shown is for the importer to judge.
    return !isWhole
        || group.shown.isEmpty()
        || !properties.containsKey(group.list)
        || Arrays.equals(texts, shown);
  }

  private boolean isNamedAfterItsUri(Map<String, Object> properties) {
    String uri = (String) properties.get("uri");
    int last = uri.lastIndexOf('#');
    last = last < 0 ? uri.lastIndexOf('/') : last;
    last = last < 0 ? uri.lastIndexOf(':') : last;
    return uri.substring(last + 1).equals(properties.get(nameKey));
  }
}
