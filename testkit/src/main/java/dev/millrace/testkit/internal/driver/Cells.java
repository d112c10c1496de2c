package dev.millrace.testkit.internal.driver;

import dev.millrace.udfs.Row;
import dev.millrace.udfs.internal.cast.ExactText;
import dev.millrace.udfs.internal.type.DataType;
import dev.millrace.udfs.internal.type.RowType;
import dev.millrace.udfs.internal.type.TypeNames;
import dev.millrace.udfs.internal.type.ValueText;
import dev.millrace.udfs.internal.user.JavaRows;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Converts the values that a test writes to those of a table, and back to text. */
public record Cells(RowType type, ZoneId zone) {
  /**
   * A value may be of its column's Java class, any number that fits, or text as CAST reads it.
   *
   * @throws IllegalArgumentException naming the column
   */
  public List<@Nullable Object> toSql(Row row) {
    if (row.getArity() != type.size()) {
      throw new IllegalArgumentException(
          "the row %s has %s values, but there are %s columns: %s"
              .formatted(row, row.getArity(), type.size(), String.join(", ", type.names())));
    }
    List<@Nullable Object> values = new ArrayList<>();
    for (int column = 0; column < type.size(); column++) {
      Object value =
          row.getFieldNames(false) == null ? row.getField(column) : row.getField(type.name(column));
      values.add(value == null ? null : toSql(value, column));
    }
    return values;
  }

  /** The row as assertions spell it: {@code [ann, 2, NULL]}. */
  public String text(List<@Nullable Object> row) {
    StringJoiner text = new StringJoiner(", ", "[", "]");
    for (int column = 0; column < row.size(); column++) {
      Object value = row.get(column);
      text.add(value == null ? "NULL" : ValueText.of(value, type.type(column), zone));
    }
    return text.toString();
  }

  private @Nullable Object toSql(Object value, int column) {
    DataType wanted = type.type(column);
    String problem =
        "column '%s' is %s, and cannot hold the %s %s"
            .formatted(
                type.name(column),
                TypeNames.summary(wanted),
                value.getClass().getSimpleName(),
                value);
    if (value instanceof String || (value instanceof Number && !wanted.kind().isText())) {
      return ExactText.parse(value.toString(), wanted, zone)
          .orElseThrow(() -> new IllegalArgumentException(problem));
    }
    try {
      Object converted = new JavaRows(type.select(List.of(column))).toSql(Row.of(value))[0];
      if (wanted.kind().javaClass().isInstance(converted)) {
        return converted;
      }
    } catch (ClassCastException | IllegalArgumentException e) {
      throw new IllegalArgumentException(problem, e);
    }
    throw new IllegalArgumentException(problem);
  }
}
