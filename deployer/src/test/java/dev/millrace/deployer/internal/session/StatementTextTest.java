package dev.millrace.deployer.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatementTextTest {
  @Test
  void semicolonsInStringsNamesAndCommentsEndNothing() {
    assertThat(
            StatementText.split("-- a;\r\nSELECT ';''', `;` /* ; */ FROM t; ;\n  SHOW JOBS -- ;"))
        .containsExactly(
            new StatementText("SELECT ';''', `;` /* ; */ FROM t", 2, 1, true),
            new StatementText("SHOW JOBS", 3, 3, false));
  }

  @Test
  void aHintAtTheEndBelongsToItsStatement() {
    assertThat(StatementText.split("SELECT * FROM t /*+ OPTIONS('topic' = 'older') */ /* why */;"))
        .extracting(StatementText::text)
        .containsExactly("SELECT * FROM t /*+ OPTIONS('topic' = 'older') */");
  }

  @ParameterizedTest
  @ValueSource(strings = {"EXECUTE STATEMENT SET BEGIN", "BEGIN STATEMENT SET;"})
  void aStatementSetIsOneStatement(String opening) {
    String unfinished = opening + " INSERT INTO a SELECT CASE WHEN x THEN 1 END;";

    assertThat(StatementText.isComplete(unfinished)).isFalse();
    assertThat(StatementText.split(unfinished + " END; SELECT 1;"))
        .extracting(StatementText::text)
        .containsExactly(unfinished + " END", "SELECT 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"SELECT 'a;", "SELECT `a;", "SELECT 1; /* a;", "SELECT 1; S"})
  void whatIsStillOpenWaitsForMore(String sql) {
    assertThat(StatementText.isComplete(sql)).isFalse();
  }
}
