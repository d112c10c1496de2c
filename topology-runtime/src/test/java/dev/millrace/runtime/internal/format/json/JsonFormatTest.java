package dev.millrace.runtime.internal.format.json;

import static dev.millrace.runtime.internal.connector.Tables.json;
import static dev.millrace.runtime.internal.connector.Tables.read;
import static dev.millrace.runtime.internal.connector.Tables.reader;
import static dev.millrace.runtime.internal.connector.Tables.record;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.runtime.internal.connector.TopicSink;
import dev.millrace.runtime.internal.connector.TopicSource;
import dev.millrace.runtime.internal.connector.known.Connectors;
import dev.millrace.runtime.internal.failure.JobFailure;
import dev.millrace.runtime.internal.row.ChangeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonFormatTest {
  @Test
  void fieldsAreFoundInAnyOrderAmongAnyOthers() {
    TopicSource.RecordReader reader = reader(json("a INT; ab INT; é INT; 😀 INT"));
    List<String> names = List.of("a", "ab", "é", "😀");
    Random random = new Random(1);
    for (int round = 0; round < 3_000; round++) {
      List<String> fields =
          new ArrayList<>(
              List.of("\"\":{\"a\":0}", "\"other" + round + "\":[1]")
                  .subList(0, random.nextInt(3)));
      Integer[] expected = new Integer[names.size()];
      for (int i = 0; i < expected.length; i++) {
        if (random.nextInt(4) > 0) {
          expected[i] = random.nextInt();
          fields.add("\"" + names.get(i) + "\": " + expected[i]);
        }
      }
      if (random.nextBoolean()) {
        Collections.shuffle(fields, random);
      }
      assertThat(read(reader, record(null, "{" + String.join(",", fields) + "}")))
          .containsExactly("+I" + Arrays.toString(expected));
    }
  }

  @Test
  void aColumnThatNothingWantsIsNotDecoded() {
    BitSet second = new BitSet();
    second.set(1);
    TopicSource.RecordReader reader =
        ((TopicSource) Connectors.source(json("a INT; b INT"))).newReader(second);

    assertThat(read(reader, record(null, "{\"a\":{\"b\":\"x\"},\"b\":2}")))
        .containsExactly("+I[null, 2]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"r":{"n":[1,"many"]}}    | field 'r.n': cannot read 'many' as INT
      {"r":{"n":[99999999999]}} | field 'r.n': cannot read '99999999999' as INT
      {"r":7}                   | field 'r': cannot read '7' as an object
      {"ts":"2024-01-01T00:00"} | field 'ts': cannot read '2024-01-01T00:00' as TIMESTAMP(3), which is written like '2024-01-31 12:00:00.123'
      {"r":{"n":[1              | malformed JSON: the text ends too soon
      17                        | cannot read '17' as an object
      """)
  void anUnreadableRecordNamesItsPlaceAndField(String value, String problem) {
    TopicSource.RecordReader reader = reader(json("r ROW<n ARRAY<INT>>; ts TIMESTAMP(3)"));

    assertThatThrownBy(() -> read(reader, record(null, value)))
        .isInstanceOf(JobFailure.class)
        .hasMessage(
            "table 't' cannot read the value at topic 'events', partition 2, offset 41: "
                + problem);
  }

  @Test
  void whatIsIgnoredIsReportedSoThatItCanBeCounted() {
    TopicSource.RecordReader reader =
        reader(json("n INT; s STRING", "json.ignore-parse-errors", "true"));
    List<String> rows = new ArrayList<>();

    List<Boolean> whole =
        Stream.of(
                "{\"n\":{\"s\":\"inner\"},\"s\":\"x\"}",
                "{\"n\":1}",
                "{\"n\":\"x\",",
                "[{\"n\":2},[3],{\"n\":4}]",
                "{\"n\":5}")
            .map(
                value ->
                    reader.read(record(null, value), (kind, row) -> rows.add(Arrays.toString(row))))
            .toList();

    assertThat(whole).containsExactly(false, true, false, false, true);
    assertThat(rows)
        .containsExactly("[null, x]", "[1, null]", "[2, null]", "[4, null]", "[5, null]");
  }

  @Test
  void aFailureDownstreamIsNotTakenForAParseError() {
    TopicSource.RecordReader reader = reader(json("n INT", "json.ignore-parse-errors", "true"));

    assertThatThrownBy(
            () ->
                reader.read(
                    record(null, "{}"),
                    (kind, row) -> {
                      throw new ArithmeticException("downstream");
                    }))
        .hasMessage("downstream");
  }

  @Test
  void decimalsWithHugeExponentsAreJudgedWithoutBeingSpeltOut() {
    assertThat(
            read(
                reader(json("a DECIMAL(4, 2); b DECIMAL(4, 2); c DECIMAL(4, 2); d DECIMAL(4, 2)")),
                record(
                    null, "{\"a\":1e999999999,\"b\":\"1e-999999999\",\"c\":99.995,\"d\":0.005}")))
        .containsExactly("+I[null, 0.00, null, 0.01]");
  }

  @Test
  void aWriterStillWorksAfterARowThatItRefused() {
    TopicSink.RecordWriter writer =
        ((TopicSink) Connectors.sink(json("m MAP<STRING, INT>"))).newWriter();

    assertThatThrownBy(
            () -> writer.write(ChangeKind.INSERT, new Object[] {Collections.singletonMap(null, 1)}))
        .hasMessageContaining("field 'm'");
    assertThat(writer.write(ChangeKind.INSERT, new Object[] {Map.of("k", 1)}).value())
        .asString(UTF_8)
        .isEqualTo("{\"m\":{\"k\":1}}");
  }
}
