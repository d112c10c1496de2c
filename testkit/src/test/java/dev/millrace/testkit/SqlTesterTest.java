package dev.millrace.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.compiler.ScriptException;
import dev.millrace.udfs.Row;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The test kit as a user meets it. */
class SqlTesterTest {
  private static final String CLICKS =
      """
      CREATE TABLE clicks (name STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '5' SECOND)
      WITH ('connector' = 'kafka', 'topic' = '${env:CLICKS}', 'format' = 'json',
            'properties.bootstrap.servers' = '${env:KAFKA}');
      """;
  private static final String PER_MINUTE =
      "SELECT name, COUNT(*) AS n FROM clicks GROUP BY name, TUMBLE(ts, INTERVAL '1' MINUTE);";
  private static final String TOTALS = "SELECT name, COUNT(*) AS n FROM clicks GROUP BY name;";
  private static final String NOON = "2024-01-01 12:00:00";

  @Test
  void aScriptFileMayBeInUtf16(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("clicks.sql"), CLICKS + TOTALS, StandardCharsets.UTF_16);
    try (SqlTester sql = SqlTester.of(file)) {
      sql.input("clicks").insert("ann", NOON);
      sql.result().assertRows(Row.of("ann", 1));
    }
  }

  @Test
  void aWindowClosesWhenTheWatermarkPassesIt() {
    try (SqlTester sql = SqlTester.of(CLICKS + PER_MINUTE)) {
      InputTable clicks = sql.input("clicks").insert("ann", "2024-01-01 00:00:01");
      clicks.raw("{\"name\":\"ann\",\"ts\":\"2024-01-01 00:00:30\"}");
      clicks.insert(null, LocalDateTime.parse("2024-01-01T00:00:31"));
      clicks.advanceWatermark("2024-01-01 00:00:59.998");
      sql.result().assertRows();
      clicks.advanceWatermark("2024-01-01 00:01:00");
      sql.result().assertRows(Row.of("ann", 2), Row.of(null, 1));
      clicks.insert("ann", "2024-01-01 00:00:02");
      assertThat(sql.lateRows()).isEqualTo(1);
      assertThat(sql.result().rows())
          .extracting(row -> row.getField("n"))
          .containsExactlyInAnyOrder(2L, 1L);
    }
  }

  @Test
  void eachAssertionSeesTheChangesSinceTheLast() {
    try (SqlTester sql = SqlTester.of(CLICKS + TOTALS)) {
      sql.input("clicks").insert("ann", NOON);
      sql.result().assertChanges("+I[ann, 1]");
      sql.input("clicks").insert("ann", NOON);
      sql.result().assertChanges("-U[ann, 1]", "+U[ann, 2]");
      sql.result().assertChanges();
    }
  }

  @Test
  void aFailedAssertionShowsTheRowsThatDiffer() {
    try (SqlTester sql = SqlTester.of(CLICKS + TOTALS)) {
      sql.input("clicks").insert("ann", NOON).insert("bob", NOON).insert("NULL", NOON);
      assertThatThrownBy(
              () -> sql.result().assertRows(Row.of("ann", 1), Row.of("bob", 2), Row.of("NULL", 1)))
          .isInstanceOf(AssertionError.class)
          .hasMessage(
              """
              the result has other rows than expected; its columns are [name, n]
                           [NULL, 1]
                           [ann, 1]
                missing    [bob, 2]
                unexpected [bob, 1]""");
      assertThatThrownBy(
              () -> sql.result().assertRows(Row.of("ann", 1), Row.of("bob", 1), Row.of(null, 1)))
          .hasMessageContaining("they print alike");
      assertThatThrownBy(() -> sql.result().assertChanges("+I[bob, 1]", "+I[NULL, 1]"))
          .hasMessageContaining("unexpected +I[ann, 1]");
    }
  }

  @Test
  void theWallClockMovesOnlyWhenTold() {
    try (SqlTester sql =
        SqlTester.of(
            """
        CREATE TABLE hits (page STRING, pt AS PROCTIME()) WITH ('connector' = 'kafka', 'topic-pattern' = 'hits-.*', 'format' = 'csv');
        SELECT window_end, COUNT(*) FROM TABLE(TUMBLE(TABLE hits, DESCRIPTOR(pt), INTERVAL '1' SECOND)) GROUP BY window_start, window_end;
        """)) {
      IntStream.range(0, 5).forEach(i -> sql.input("hits").insert("home"));
      sql.advanceWallClock(Duration.ofMillis(999));
      sql.result().assertRows();
      sql.advanceWallClock(Duration.ofMillis(1));
      sql.result().assertRows(Row.of("2024-01-01 00:00:01", 5));
    }
  }

  @Test
  void stateExpiresByTheWallClock() {
    try (SqlTester sql =
        SqlTester.of(
            "SET 'table.exec.state.ttl' = '1 h';"
                + CLICKS
                + "CREATE MATERIALIZED TABLE totals AS "
                + TOTALS)) {
      sql.input("clicks").insert("ann", NOON).insert("ann", NOON);
      sql.output("totals").assertRows(Row.of("ann", 2));
      sql.advanceWallClock(Duration.ofHours(1));
      sql.input("clicks").insert("ann", NOON);
      sql.output("totals").assertRows(Row.of("ann", 1));
    }
  }

  @Test
  void oneInsertFeedsTheNextAndSinksShowTheirRecords() {
    try (SqlTester sql =
        SqlTester.of(
            """
        CREATE TABLE stock (item STRING, qty INT, PRIMARY KEY (item) NOT ENFORCED)
        WITH ('connector' = 'upsert-kafka', 'topic' = 'stock', 'key.format' = 'json', 'value.format' = 'json');
        CREATE TABLE low WITH ('topic' = 'low') LIKE stock (OVERWRITING OPTIONS);
        INSERT INTO low SELECT * FROM stock WHERE qty < 5;
        SELECT SUM(qty) FROM low;
        """)) {
      sql.input("stock")
          .insert("nut", 1)
          .insert("bolt", 2)
          .insert("nut", 3)
          .insert("cog", 9)
          .delete("bolt", null);
      sql.output("low").assertRows(Row.of("nut", 3));
      sql.result().assertRows(Row.of(3));
      assertThat(sql.records("low"))
          .last()
          .satisfies(
              record -> {
                assertThat(record.key()).asString(UTF_8).isEqualTo("{\"item\":\"bolt\"}");
                assertThat(record.value()).isNull();
              });
    }
  }

  @Test
  void aBatchQueryAnswersAtTheEndOfTheInput() {
    try (SqlTester sql =
        SqlTester.of("SET 'execution.runtime-mode' = 'batch';" + CLICKS + TOTALS)) {
      sql.input("clicks").insert("ann", NOON).insert("ann", NOON);
      sql.result().assertChanges();
      sql.endInput();
      sql.result().assertChanges("+I[ann, 2]");
      assertThatThrownBy(() -> sql.input("clicks").insert("bob", NOON))
          .hasMessage("the input has been ended");
    }
  }

  @Test
  void aMaterializedTableNeedsAKeyAndLaterStatementsCanReadIt() {
    assertThatThrownBy(
            () -> SqlTester.of(CLICKS + "CREATE MATERIALIZED TABLE t AS SELECT * FROM clicks;"))
        .hasMessageContaining(
            "script:4:1: a materialized table is read by key, but the query of 't' has none");
    assertThatThrownBy(
            () ->
                SqlTester.of(
                    CLICKS
                        + "CREATE MATERIALIZED TABLE t (PRIMARY KEY (nam) NOT ENFORCED) AS SELECT * FROM clicks;"))
        .hasMessageContainingAll("the query has no column 'nam'", "did you mean 'name'?");
    try (SqlTester sql =
        SqlTester.of(
            CLICKS
                + """
        CREATE MATERIALIZED TABLE names (PRIMARY KEY (n) NOT ENFORCED) FRESHNESS = INTERVAL '1' MINUTE REFRESH_MODE = CONTINUOUS
        AS SELECT name, COUNT(*) AS n FROM clicks GROUP BY name;
        SELECT MAX(n) FROM names;
        """)) {
      sql.input("clicks").insert("ann", NOON).insert("bob", NOON).insert("bob", NOON);
      sql.output("names").assertRows(Row.of("ann", 1), Row.of("bob", 2));
      sql.result().assertRows(Row.of(2));
    }
  }

  @Test
  void aRegistrysFormatNeedsNoServer() {
    String schema =
        "{\"type\":\"record\",\"name\":\"Order\",\"fields\":[{\"name\":\"qty\",\"type\":\"int\"}]}";
    try (SqlTester sql =
        SqlTester.of(
            """
      CREATE TABLE orders (qty INT NOT NULL)
      WITH ('connector' = 'kafka', 'topic' = 'orders', 'format' = 'avro-confluent', 'avro-confluent.url' = '${env:REGISTRY}');
      SELECT SUM(qty) FROM orders;
      """,
            Map.of("orders-value", schema))) {
      sql.input("orders").raw("{\"qty\":2}").insert(3);
      sql.result().assertRows(Row.of(5));
    }
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> SqlTester.of(CLICKS + "SELECT nme FROM clicks;"))
        .isInstanceOf(ScriptException.class)
        .hasMessageStartingWith("script:4:8:");
    try (SqlTester sql = SqlTester.of(CLICKS + TOTALS)) {
      InputTable clicks = sql.input("clicks");
      assertThatThrownBy(() -> sql.input("click"))
          .hasMessage("the script reads no table 'click', only clicks");
      assertThatThrownBy(() -> clicks.insert("ann"))
          .hasMessageContaining("there are 2 columns: name, ts");
      assertThatThrownBy(() -> clicks.insert("ann", "noon"))
          .hasMessageContaining("column 'ts' is TIMESTAMP(3)");
      assertThatThrownBy(() -> clicks.insert(true, NOON))
          .hasMessageContaining("column 'name' is STRING");
      assertThatThrownBy(() -> clicks.delete("ann", NOON)).hasMessageContaining("only has inserts");
      assertThatThrownBy(() -> clicks.advanceWatermark(NOON))
          .hasMessageContaining("nothing in the script waits");
      assertThatThrownBy(() -> sql.result().assertRows(Row.of("ann", 1.5)))
          .hasMessageContaining("column 'n' is BIGINT");
      assertThatThrownBy(() -> clicks.raw("{oops"))
          .isInstanceOf(ScriptException.class)
          .hasMessageContaining("offset 0");
    }
  }

  @Test
  void yamlCasesBecomeTestsThatCanFail(@TempDir Path directory) throws Throwable {
    String yaml =
        """
        name: %s
        sql: SELECT 1 + 1 AS two;
        expect: {columns: [[two, INT]], result: append, rows: [["%s"]]}
        """;
    Files.writeString(
        directory.resolve("cases.yaml"),
        yaml.formatted("right", 2) + "---\n" + yaml.formatted("wrong", 3));
    List<DynamicTest> tests = SqlCases.in(directory).toList();
    assertThat(tests).extracting(DynamicTest::getDisplayName).containsExactly("right", "wrong");
    tests.get(0).getExecutable().execute();
    assertThatThrownBy(tests.get(1).getExecutable()::execute)
        .hasMessageContainingAll("cases.yaml:5", "- [\"3\"]");
  }
}
