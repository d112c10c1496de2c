package dev.millrace.compiler.internal.script;

import static java.util.Objects.requireNonNull;

import dev.millrace.compiler.internal.catalog.Catalog;
import dev.millrace.compiler.internal.catalog.DatabasePath;
import dev.millrace.compiler.internal.catalog.Declaration;
import dev.millrace.compiler.internal.catalog.DeclarationText;
import dev.millrace.compiler.internal.catalog.ObjectPath;
import dev.millrace.compiler.internal.catalog.TableDeclaration;
import dev.millrace.compiler.internal.catalog.ViewDeclaration;
import dev.millrace.compiler.internal.error.Secrets;
import dev.millrace.compiler.internal.function.FlinkOperators;
import dev.millrace.compiler.internal.parser.Inquiry;
import dev.millrace.compiler.internal.parser.QualifiedName;
import dev.millrace.compiler.internal.parser.TableElement;
import dev.millrace.compiler.internal.settings.Settings;
import dev.millrace.compiler.internal.validate.QueryCompiler;
import dev.millrace.udfs.internal.type.DataType;
import dev.millrace.udfs.internal.type.RowType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers SHOW, DESCRIBE and a bare SET, with Flink's column names. */
final class Inquiries {
  private final Catalog catalog;
  private final Settings settings;
  private final UserJars jars;

  Inquiries(Catalog catalog, Settings settings, UserJars jars) {
    this.catalog = catalog;
    this.settings = settings;
    this.jars = jars;
  }

  ScriptStep answer(Inquiry inquiry) {
    if (inquiry instanceof Inquiry.Show show) {
      ScriptStep.Listing all = list(show.subject(), show.scope());
      Inquiry.NameFilter filter = show.filter();
      return new ScriptStep.Listing(
          all.columns(),
          all.rows().stream().filter(row -> filter == null || filter.keeps(row.get(0))).toList());
    }
    if (inquiry instanceof Inquiry.ShowCreate show) {
      Declaration relation = catalog.relation(show.name());
      if (relation.kind() != show.kind()) {
        throw Definitions.otherKind(relation, show.kind(), show.name());
      }
      ObjectPath path = catalog.path(show.name());
      return new ScriptStep.Text(
          DeclarationText.create(path, catalog.relations().lifetime(path), relation));
    }
    return new ScriptStep.Listing(
        List.of("key", "value"),
        settings.values().entrySet().stream()
            .map(
                setting ->
                    List.of(setting.getKey(), Secrets.mask(setting.getKey(), setting.getValue())))
            .toList());
  }

  private ScriptStep.Listing list(Inquiry.Subject subject, @Nullable QualifiedName scope) {
    return switch (subject) {
      case CATALOGS -> names("catalog name", catalog.catalogNames());
      case CURRENT_CATALOG -> names("current catalog name", List.of(catalog.current().catalog()));
      case DATABASES ->
          names(
              "database name",
              catalog.databaseNames(
                  (scope == null ? catalog.current() : catalog.defaultDatabase(scope.toString()))
                      .catalog()));
      case CURRENT_DATABASE -> names("current database name", List.of(catalog.current().name()));
      case TABLES -> names("table name", catalog.relations().namesIn(database(scope)));
      case VIEWS -> names("view name", views(database(scope)));
      case FUNCTIONS ->
          names(
              "function name",
              Stream.concat(
                      FlinkOperators.table().functionNames().stream(),
                      catalog.functionNames(database(scope)).stream())
                  .sorted(String.CASE_INSENSITIVE_ORDER)
                  .toList());
      case USER_FUNCTIONS -> names("function name", catalog.functionNames(database(scope)));
      case JARS -> names("jars", jars.paths().stream().map(Path::toString).toList());
      case COLUMNS -> describe(requireNonNull(scope));
    };
  }

  private DatabasePath database(@Nullable QualifiedName scope) {
    return scope == null ? catalog.current() : catalog.existing(catalog.databasePath(scope));
  }

  private List<String> views(DatabasePath database) {
    return catalog.relations().namesIn(database).stream()
        .filter(
            name ->
                catalog.relations().find(new ObjectPath(database, name)).orElseThrow()
                    instanceof ViewDeclaration)
        .toList();
  }

  private static ScriptStep.Listing names(String heading, List<String> names) {
    return new ScriptStep.Listing(List.of(heading), names.stream().map(List::of).toList());
  }

  private ScriptStep.Listing describe(QualifiedName name) {
    Declaration relation = catalog.relation(name);
    RowType columns =
        new QueryCompiler(catalog, settings.zone()).columns(catalog.path(name), relation);
    List<String> headings =
        List.of("name", "type", "null", "key", "extras", "watermark", "comment");
    boolean commented =
        relation instanceof TableDeclaration table
            && table.columns().stream().anyMatch(column -> column.comment() != null);
    int width = commented ? headings.size() : headings.size() - 1;
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      DataType type = columns.type(i);
      List<String> row =
          new ArrayList<>(
              List.of(
                  columns.name(i),
                  type.withNullable(true).toString(),
                  type.nullable() ? "TRUE" : "FALSE"));
      row.addAll(
          relation instanceof TableDeclaration table
              ? details(table, table.columns().get(i))
              : List.of("", "", ""));
      rows.add(row.subList(0, width));
    }
    return new ScriptStep.Listing(headings.subList(0, width), rows);
  }

  private static List<String> details(TableDeclaration table, TableElement.Column column) {
    String name = column.name().text();
    return List.of(
        table.keyNames().contains(name) ? "PRI(" + String.join(", ", table.keyNames()) + ")" : "",
        DeclarationText.extras(column),
        table
            .watermark()
            .filter(mark -> mark.column().text().equals(name))
            .map(mark -> mark.expression().text())
            .orElse(""),
        Objects.requireNonNullElse(column.comment(), ""));
  }
}
