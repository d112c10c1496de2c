package dev.millrace.deployer.internal.session;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.millrace.compiler.internal.parser.Name;
import dev.millrace.udfs.internal.cast.SqlTimes;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The narrowest SQL type that holds every JSON value that has been seen at one place. */
final class JsonShape {
  private static final String DAY = "\\d{4}-\\d\\d-\\d\\d";
  private static final String CLOCK = "\\d\\d:\\d\\d:\\d\\d(?:\\.(\\d{1,9}))?";
  private static final Pattern DATE = Pattern.compile(DAY);
  private static final Pattern TIMESTAMP = Pattern.compile(DAY + "[ T]" + CLOCK + "(Z?)");
  private static final int DEEPEST = 20;

  private enum Kind {
    BOOLEAN,
    BIGINT,
    DECIMAL,
    DOUBLE,
    DATE,
    TIMESTAMP,
    TIMESTAMP_LTZ,
    STRING,
    ARRAY,
    ROW
  }

  private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
  private final Map<String, JsonShape> fields = new LinkedHashMap<>();
  private final int depth;
  private final char timeSeparator;
  private @Nullable JsonShape elements;
  private int fractionDigits = 3;
  private int seen;

  /** A table reads one form of timestamp; the separator of day and clock says which. */
  JsonShape(char timeSeparator) {
    this(timeSeparator, 0);
  }

  private JsonShape(char timeSeparator, int depth) {
    this.timeSeparator = timeSeparator;
    this.depth = depth;
  }

  void add(JsonNode value) {
    if (value.isNull() || value.isMissingNode()) {
      return;
    }
    seen++;
    Kind kind = kindOf(value);
    kinds.add(kind);
    if (kind == Kind.ROW) {
      value
          .properties()
          .forEach(
              field ->
                  fields.computeIfAbsent(field.getKey(), unused -> part()).add(field.getValue()));
      fields.remove("");
    } else if (kind == Kind.ARRAY) {
      elements = elements == null ? part() : elements;
      value.forEach(elements::add);
    }
  }

  Map<String, JsonShape> fields() {
    return fields;
  }

  /** The fields that can carry a watermark: timestamps in milliseconds that were never missing. */
  List<String> timeFields() {
    return fields.entrySet().stream()
        .filter(
            field ->
                field.getValue().seen == seen
                    && field.getValue().sql().matches("TIMESTAMP\\w*\\(3\\)"))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Values of mixed kinds are text, which anything can be read as. */
  String sql() {
    Kind kind = kinds.size() == 1 ? kinds.iterator().next() : Kind.STRING;
    if (kinds.size() > 1 && EnumSet.range(Kind.BIGINT, Kind.DOUBLE).containsAll(kinds)) {
      kind = Collections.max(kinds);
    }
    return switch (kind) {
      case DECIMAL -> "DECIMAL(38, 0)";
      case TIMESTAMP, TIMESTAMP_LTZ -> kind + "(" + fractionDigits + ")";
      case ARRAY -> "ARRAY<" + requireNonNull(elements).sql() + ">";
      case ROW ->
          fields.isEmpty()
              ? "STRING"
              : fields.entrySet().stream()
                  .map(field -> Name.quote(field.getKey()) + " " + field.getValue().sql())
                  .collect(joining(", ", "ROW<", ">"));
      default -> kind.name();
    };
  }

  private JsonShape part() {
    return new JsonShape(timeSeparator, depth + 1);
  }

  private Kind kindOf(JsonNode value) {
    if (value.isContainerNode()) {
      return depth == DEEPEST ? Kind.STRING : value.isArray() ? Kind.ARRAY : Kind.ROW;
    }
    if (value.isIntegralNumber()) {
      return value.canConvertToLong()
          ? Kind.BIGINT
          : value.asText().length() <= 38 ? Kind.DECIMAL : Kind.STRING;
    }
    if (!value.isTextual()) {
      return value.isBoolean() ? Kind.BOOLEAN : Kind.DOUBLE;
    }
    String text = value.asText();
    Matcher time = TIMESTAMP.matcher(text);
    if (time.matches()
        && text.charAt(10) == timeSeparator
        && exists(text.substring(0, 10), text.substring(11, 19))) {
      fractionDigits = Math.max(fractionDigits, time.group(1) == null ? 0 : time.group(1).length());
      return time.group(2).isEmpty() ? Kind.TIMESTAMP : Kind.TIMESTAMP_LTZ;
    }
    return DATE.matcher(text).matches() && exists(text, "00:00:00") ? Kind.DATE : Kind.STRING;
  }

  /** Text may have the form of a time and be none, as MySQL's 0000-00-00 has. */
  private static boolean exists(String day, String clock) {
    return SqlTimes.date(day) != null && SqlTimes.time(clock) != null;
  }
}
