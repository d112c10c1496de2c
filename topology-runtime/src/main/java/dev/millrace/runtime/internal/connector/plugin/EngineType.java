package dev.millrace.runtime.internal.connector.plugin;

import dev.millrace.runtime.connector.ColumnType;
import dev.millrace.runtime.connector.TableSchema;
import dev.millrace.udfs.internal.type.ArrayType;
import dev.millrace.udfs.internal.type.DataType;
import dev.millrace.udfs.internal.type.MapType;
import dev.millrace.udfs.internal.type.MultisetType;
import dev.millrace.udfs.internal.type.RowType;
import dev.millrace.udfs.internal.type.TypeNames;
import java.util.List;

/** The engine's type, as a connector sees it. */
public record EngineType(DataType type) implements ColumnType {
  /** For this project's own connectors, which use the engine's formats. */
  public static RowType rowType(TableSchema schema) {
    return RowType.of(
        schema.columns().stream()
            .map(column -> new RowType.Field(column.name(), ((EngineType) column.type()).type()))
            .toList());
  }

  @Override
  public ColumnType.Kind kind() {
    return ColumnType.Kind.valueOf(type.kind().name());
  }

  @Override
  public boolean nullable() {
    return type.nullable();
  }

  @Override
  public int precision() {
    return type.precision();
  }

  @Override
  public int scale() {
    return type.scale();
  }

  @Override
  public List<ColumnType> parts() {
    List<DataType> parts =
        switch (type.kind()) {
          case ROW -> ((RowType) type).types();
          case ARRAY -> List.of(((ArrayType) type).element());
          case MULTISET -> List.of(((MultisetType) type).element());
          case MAP -> List.of(((MapType) type).key(), ((MapType) type).value());
          default -> List.of();
        };
    return parts.stream().<ColumnType>map(EngineType::new).toList();
  }

  @Override
  public List<String> fieldNames() {
    return type instanceof RowType row ? row.names() : List.of();
  }

  @Override
  public String toString() {
    return TypeNames.summary(type);
  }
}
