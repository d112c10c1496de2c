package dev.millrace.compiler.internal.rewrite;

import java.util.IdentityHashMap;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * Restates expressions over a projection's input. Conditions that have passed the same projections
 * share most of their nodes, so each node is restated once, and the results share them too.
 */
final class Substitution extends RexShuttle {
  /** How many nodes an expression may gain from having others substituted into it. */
  private static final int MAX_GROWTH = 100;

  private final List<RexNode> columns;
  private final boolean deterministic;
  private final IdentityHashMap<RexCall, RexNode> done = new IdentityHashMap<>();

  Substitution(Project project) {
    columns = project.getProjects();
    deterministic = columns.stream().allMatch(RexUtil::isDeterministic);
  }

  /** Null if restating would change what the expressions mean, or blow them up. */
  @Nullable List<RexNode> restate(List<RexNode> expressions) {
    if (!deterministic && !readDeterministicColumns(expressions)) {
      return null;
    }
    List<RexNode> restated =
        expressions.stream().map(expression -> expression.accept(this)).toList();
    int most = RexUtil.nodeCount(expressions) + RexUtil.nodeCount(columns) + MAX_GROWTH;
    return RexUtil.nodeCount(restated) > most ? null : restated;
  }

  @Override
  public RexNode visitInputRef(RexInputRef column) {
    return columns.get(column.getIndex());
  }

  @Override
  public RexNode visitCall(RexCall call) {
    RexNode restated = done.get(call);
    if (restated == null) {
      restated = super.visitCall(call);
      done.put(call, restated);
    }
    return restated;
  }

  private boolean readDeterministicColumns(List<RexNode> expressions) {
    return RelOptUtil.InputFinder.bits(expressions, null).asList().stream()
        .map(columns::get)
        .allMatch(RexUtil::isDeterministic);
  }
}
