package dev.millrace.compiler.internal.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.compiler.internal.explain.ExplainFormat;
import dev.millrace.compiler.internal.script.CompileOptions;
import dev.millrace.compiler.internal.script.ScriptCompiler;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits at the ends of BIGINT, which tools write to mean "all rows". */
class RankPlannerTest {
  private static final String ROWS = "(VALUES (1), (2), (3)) AS t(a)";

  @ParameterizedTest
  @CsvSource({
    "LIMIT 2 OFFSET 1, 2 to 3",
    "LIMIT 9223372036854775807 OFFSET 1, from 2",
    "LIMIT 18446744073709551615 OFFSET 1, from 2",
    "LIMIT 1 OFFSET 9223372036854775807, from 9223372036854775807"
  })
  void aLimitDoesNotWrapAround(String limit, String ranks) {
    assertThat(explain("SELECT a FROM " + ROWS + " ORDER BY a " + limit))
        .contains("TopN ROW_NUMBER " + ranks + " of all rows");
  }

  @ParameterizedTest
  @ValueSource(strings = {"> 9223372036854775807", "< -9223372036854775808"})
  void aBoundThatNoRankMeetsStillFilters(String bound) {
    String ranked = "SELECT a, ROW_NUMBER() OVER (ORDER BY a) AS place FROM " + ROWS;
    assertThat(explain("SELECT a FROM (" + ranked + ") WHERE place " + bound))
        .containsPattern("WHERE .*" + bound);
  }

  private static String explain(String query) {
    return ExplainFormat.TEXT.render(
        List.of(ScriptCompiler.compile(query, CompileOptions.defaults()).jobs().get(0).plan()));
  }
}
