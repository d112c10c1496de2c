package dev.millrace.compiler.internal.function;

import static java.util.Objects.requireNonNull;

import dev.millrace.udfs.internal.builtin.Builtins;
import dev.millrace.udfs.internal.type.TypeKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.jspecify.annotations.Nullable;

/** The built-in operators and functions, and how their calls become row expressions. */
public final class FlinkOperators implements SqlOperatorTable {

  /** Names in the catalog of built-ins that only SQL's own syntax reaches. */
  private static final Set<String> SYNTAX_ONLY = Set.of("ITEM", "MAP", "LIKE");

  private static final Set<SqlOperator> STANDARD_FUNCTIONS =
      Set.of(
          SqlStdOperatorTable.NULLIF,
          SqlStdOperatorTable.MOD,
          SqlStdOperatorTable.FIRST,
          SqlStdOperatorTable.LAST,
          SqlStdOperatorTable.PREV,
          SqlStdOperatorTable.NEXT,
          SqlStdOperatorTable.CLASSIFIER,
          SqlStdOperatorTable.MATCH_NUMBER);

  private static final FlinkOperators TABLE = new FlinkOperators();

  private final Map<String, SqlOperator> functions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private FlinkOperators() {
    Builtins.CATALOG.names().stream()
        .filter(name -> name.matches("[$\\w]+") && !SYNTAX_ONLY.contains(name))
        .forEach(name -> add(new BuiltinFunction(name)));
    Stream.of(
            STANDARD_FUNCTIONS,
            Aggregates.STANDARD,
            Aggregates.OWN,
            ConditionalFunction.ALL,
            DatePartFunction.ALL,
            JsonFunction.ALL,
            UnsupportedFunction.ALL,
            List.of(
                CastFunction.CAST,
                CastFunction.TRY_CAST,
                new TimestampAddFunction(),
                new TypeOfFunction(),
                new CurrentDatabaseFunction(),
                new MatchTimeFunction("MATCH_ROWTIME", TypeKind.TIMESTAMP),
                new MatchTimeFunction("MATCH_PROCTIME", TypeKind.TIMESTAMP_LTZ)))
        .flatMap(Collection::stream)
        .forEach(this::add);
  }

  private void add(SqlOperator function) {
    functions.put(function.getName(), function);
  }

  public static FlinkOperators table() {
    return TABLE;
  }

  /** The built-in function of this name, for building calls by hand. */
  static SqlOperator function(String name) {
    return requireNonNull(TABLE.functions.get(name), name);
  }

  /**
   * Changes a call that has not been validated yet, where Calcite's reading of it is not Flink's.
   */
  public static SqlCall rewrite(SqlCall call) {
    if (call.getKind() == SqlKind.JSON_OBJECTAGG || call.getKind() == SqlKind.JSON_ARRAYAGG) {
      JsonFunction.embedAggregatedJson(call);
    }
    boolean emptyParentheses =
        call.getOperator().getSyntax() == SqlSyntax.FUNCTION_ID && call.operandCount() == 0;
    return emptyParentheses && call instanceof SqlBasicCall niladic
        ? niladic.withExpanded(true)
        : call;
  }

  public static SqlRexConvertletTable convertlets() {
    return FlinkOperators::convertlet;
  }

  /** The names of the functions, in order. */
  public List<String> functionNames() {
    return functions.keySet().stream()
        .filter(name -> !name.startsWith("$"))
        .map(name -> name.replaceFirst("_(NULL|ABSENT)_ON_NULL$", ""))
        .distinct()
        .toList();
  }

  @Override
  public void lookupOperatorOverloads(
      SqlIdentifier name,
      @Nullable SqlFunctionCategory category,
      SqlSyntax syntax,
      List<SqlOperator> found,
      SqlNameMatcher matcher) {
    if (!name.isSimple()) {
      return;
    }
    SqlOperator function = functions.get(name.getSimple());
    if (function != null && syntax.family == SqlSyntax.FUNCTION) {
      found.add(function);
      return;
    }
    List<SqlOperator> standard = new ArrayList<>();
    SqlStdOperatorTable.instance()
        .lookupOperatorOverloads(
            name, category, syntax, standard, SqlNameMatchers.withCaseSensitive(false));
    standard.stream().filter(operator -> !(operator instanceof SqlFunction)).forEach(found::add);
  }

  @Override
  public List<SqlOperator> getOperatorList() {
    return List.copyOf(functions.values());
  }

  private static @Nullable SqlRexConvertlet convertlet(SqlCall call) {
    SqlOperator operator = call.getOperator();
    if (operator instanceof SqlRexConvertlet own) {
      return own;
    }
    if (operator instanceof SqlAggFunction aggregate) {
      // Calcite's table would spell AVG and the variances out as sums and counts.
      return (context, same) ->
          StandardConvertletTable.INSTANCE.convertAggregateFunction(context, aggregate, same);
    }
    return switch (operator.getKind()) {
      case CAST -> CastFunction.CAST;
      // The validator does not replace these two with ours, as it does other functions.
      case FLOOR, CEIL -> (SqlRexConvertlet) function(operator.getName());
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_DISTINCT_FROM,
          IS_NOT_DISTINCT_FROM ->
          Comparisons::convert;
      case INTERVAL -> FlinkOperators::convertInterval;
      case BETWEEN -> Comparisons::convertBetween;
      case TIMES, DIVIDE, MOD -> FlinkOperators::convertAsWritten;
      case PLUS, MINUS -> FlinkOperators::convertSum;
      default -> StandardConvertletTable.INSTANCE.get(call);
    };
  }

  private static RexNode convertAsWritten(SqlRexContext context, SqlCall call) {
    return Operands.call(context, call, call.getOperator(), Operands.convert(context, call));
  }

  /** In a sum with an interval, the time comes first. */
  private static RexNode convertSum(SqlRexContext context, SqlCall call) {
    RexNode left = context.convertExpression(call.operand(0));
    RexNode right = context.convertExpression(call.operand(1));
    boolean timeFirst = SqlTypeUtil.isDatetime(left.getType());
    if (!timeFirst && !SqlTypeUtil.isDatetime(right.getType())) {
      return Operands.call(context, call, call.getOperator(), List.of(left, right));
    }
    if (call.getKind() == SqlKind.MINUS) {
      return Operands.call(context, call, SqlStdOperatorTable.MINUS_DATE, List.of(left, right));
    }
    return Operands.call(
        context,
        call,
        SqlStdOperatorTable.DATETIME_PLUS,
        timeFirst ? List.of(left, right) : List.of(right, left));
  }

  /** {@code INTERVAL n DAY} is {@code n * INTERVAL '1' DAY}. */
  private static RexNode convertInterval(SqlRexContext context, SqlCall call) {
    SqlNode unit = SqlLiteral.createInterval(1, "1", call.operand(1), call.getParserPosition());
    return Operands.call(
        context,
        call,
        SqlStdOperatorTable.MULTIPLY,
        List.of(context.convertExpression(call.operand(0)), context.convertExpression(unit)));
  }
}
