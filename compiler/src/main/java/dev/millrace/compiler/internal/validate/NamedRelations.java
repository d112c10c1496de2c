package dev.millrace.compiler.internal.validate;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import dev.millrace.compiler.internal.catalog.Catalog;
import dev.millrace.compiler.internal.catalog.DatabasePath;
import dev.millrace.compiler.internal.catalog.Declaration;
import dev.millrace.compiler.internal.catalog.ObjectPath;
import dev.millrace.compiler.internal.catalog.TableDeclaration;
import dev.millrace.compiler.internal.catalog.ViewDeclaration;
import dev.millrace.compiler.internal.error.CompileError;
import dev.millrace.compiler.internal.parser.Option;
import dev.millrace.compiler.internal.type.FlinkTypeFactory;
import dev.millrace.compiler.internal.type.FlinkTypes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.schema.impl.AbstractSchema;

/** The catalog's tables, views and temporal functions as Calcite sees them, for one statement. */
final class NamedRelations {
  private final Catalog catalog;
  private final QueryCompiler compiler;
  private final RelOptCluster cluster;
  private final FlinkTypeFactory types;
  private final Set<ObjectPath> expanding = new HashSet<>();
  private final List<TableAccess> scanned = new ArrayList<>();

  NamedRelations(Catalog catalog, QueryCompiler compiler, RelOptCluster cluster) {
    this.catalog = catalog;
    this.compiler = compiler;
    this.cluster = cluster;
    this.types = (FlinkTypeFactory) cluster.getTypeFactory();
  }

  /** Why a query is converted. */
  enum Purpose {
    RUN,
    DECLARE
  }

  List<TableAccess> scanned() {
    return List.copyOf(scanned);
  }

  CalciteSchema all(Purpose purpose) {
    Map<ObjectPath, NamedRelation> relations = new HashMap<>();
    catalog
        .relations()
        .visible()
        .forEach((path, declaration) -> relations.put(path, relation(path, declaration, purpose)));
    catalog
        .functions()
        .visible()
        .forEach(
            (path, declaration) -> {
              if (declaration instanceof Declaration.TemporalFunction function) {
                relations.put(versionsPath(path), versions(function, purpose));
              }
            });
    return schemas(relations);
  }

  Optional<ObjectPath> versionsPath(List<String> function, DatabasePath home) {
    return catalog
        .resolveFunction(function, home)
        .filter(
            path ->
                catalog.functions().find(path).orElseThrow()
                    instanceof Declaration.TemporalFunction)
        .map(NamedRelations::versionsPath);
  }

  /** A temporal function's rows stand in a catalog apart, as a table may have the same name. */
  private static ObjectPath versionsPath(ObjectPath function) {
    return new ObjectPath(new DatabasePath("$functions", function.quoted()), function.name());
  }

  private NamedRelation versions(Declaration.TemporalFunction function, Purpose purpose) {
    ObjectPath path = function.relation();
    Supplier<NamedRelation> rows =
        Suppliers.memoize(
            () ->
                relation(
                    path,
                    catalog
                        .relations()
                        .find(path)
                        .orElseThrow(() -> catalog.unknownRelation(path, path.name())),
                    purpose));
    return new NamedRelation(
        () -> rows.get().getRowType(types),
        hinted -> DeclaredVersions.of(rows.get().read(hinted), function));
  }

  static CalciteSchema schemas(Map<ObjectPath, NamedRelation> relations) {
    CalciteSchema root = CalciteSchema.createRootSchema(false, false);
    relations.forEach(
        (path, relation) -> {
          CalciteSchema schema = root;
          for (String part : path.database().parts()) {
            CalciteSchema known = schema.getSubSchema(part, true);
            schema = known == null ? schema.add(part, new AbstractSchema()) : known;
          }
          schema.add(path.name(), relation);
        });
    return root;
  }

  NamedRelation relation(ObjectPath path, Declaration declaration, Purpose purpose) {
    if (declaration instanceof TableDeclaration table) {
      return new NamedRelation(
          () -> types.toRelationType(compiler.resolve(path, table).rowType()),
          hinted -> scan(path, table, hinted, purpose));
    }
    // The expansion that gives the validator the view's columns also serves its first use.
    Deque<RelNode> spare = new ArrayDeque<>();
    return new NamedRelation(
        () -> {
          spare.add(expand(path, (ViewDeclaration) declaration, purpose));
          return types.toRelationType(FlinkTypes.toRowType(spare.element().getRowType()));
        },
        hinted -> {
          if (!hinted.isEmpty()) {
            throw CompileError.invalid(
                "'" + path.name() + "' is a view, and an OPTIONS hint applies only to a table");
          }
          return spare.isEmpty()
              ? expand(path, (ViewDeclaration) declaration, purpose)
              : spare.remove();
        });
  }

  private RelNode scan(
      ObjectPath path, TableDeclaration declared, List<Option> hinted, Purpose purpose) {
    ResolvedTable table = compiler.resolve(path, declared.withOptions(hinted));
    RelDataType rowType = types.toRelationType(table.rowType());
    // Calcite takes scans of one name to be the same, so a hinted scan gets a name of its own.
    List<String> name = new ArrayList<>(path.parts());
    hinted.stream()
        .findFirst()
        .ifPresent(
            option ->
                name.set(
                    2, path.name() + "@" + option.span().line() + ":" + option.span().column()));
    if (purpose == Purpose.DECLARE) {
      return LogicalTableScan.create(
          cluster, RelOptTableImpl.create(null, rowType, name, (Expression) null), List.of());
    }
    TableAccess access = table.forReading();
    scanned.add(access);
    return LogicalTableScan.create(
        cluster,
        RelOptTableImpl.create(
            null,
            rowType,
            new ScannedTable(table.definition(access.table())),
            ImmutableList.copyOf(name)),
        List.of());
  }

  private static RelNode byPosition(ObjectPath path, ViewDeclaration view, RelNode query) {
    int width = view.columns().size();
    if (width > query.getRowType().getFieldCount()) {
      throw CompileError.invalid("view '" + path.name() + "' names more columns than its query has")
          .at(view.query().span());
    }
    return width == 0
        ? query
        : QueryCompiler.select(query, IntStream.range(0, width).boxed().toList(), view.columns());
  }

  private RelNode expand(ObjectPath path, ViewDeclaration view, Purpose purpose) {
    if (!expanding.add(path)) {
      throw CompileError.invalid("view '" + path.name() + "' reads itself").at(view.query().span());
    }
    try {
      RelNode query = compiler.nested(view.query(), view.home(), purpose);
      if (view.queryColumns().isEmpty()) {
        return byPosition(path, view, query);
      }
      List<Integer> columns =
          view.queryColumns().stream().map(query.getRowType().getFieldNames()::indexOf).toList();
      if (columns.contains(-1)) {
        throw CompileError.invalid(
                "the query of view '%s' no longer has the column '%s'"
                    .formatted(path.name(), view.queryColumns().get(columns.indexOf(-1))))
            .at(view.query().span());
      }
      return QueryCompiler.select(query, columns, view.columns());
    } finally {
      expanding.remove(path);
    }
  }
}
