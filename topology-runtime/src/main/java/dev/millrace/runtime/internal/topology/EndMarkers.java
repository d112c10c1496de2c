package dev.millrace.runtime.internal.topology;

import dev.millrace.runtime.internal.layout.Layout;
import dev.millrace.runtime.internal.layout.Unit;
import dev.millrace.runtime.internal.operator.Deployment;
import dev.millrace.runtime.internal.plan.Plan;
import dev.millrace.runtime.internal.sink.EndMarker;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The records in the control topic that say that a job has ended. */
public final class EndMarkers {
  private EndMarkers() {}

  /** One key for each task of each sink. The job has ended when all have been committed. */
  public static Set<String> expectedKeys(Plan plan, Deployment deployment) {
    Layout layout = new Layout(plan, deployment);
    Set<String> keys = new TreeSet<>();
    for (Unit unit : layout.units()) {
      if (unit.isOutput()) {
        IntStream.range(0, layout.stageOf(unit).taskCount())
            .forEach(task -> keys.add(EndMarker.key(unit.node().name(), task)));
      }
    }
    return keys;
  }
}
