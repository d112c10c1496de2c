package dev.millrace.deployer.internal.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.compiler.internal.script.CompileOptions;
import dev.millrace.compiler.internal.script.ScriptCompiler;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class TableProposalTest {
  @Test
  void typesFitEveryRecordOfTheSample() {
    String table =
        proposal(
            "{'n':1,'x':1,'mixed':1,'ts':'2024-01-01 00:00:00.5','day':'2024-01-01','a`b':[{'c':true}]}",
            "{'n':null,'x':1.5,'mixed':'one','ts':'2024-01-01 00:00:01','none':null}");

    assertThat(table)
        .contains(
            "CREATE TABLE `shop_orders`",
            "`n` BIGINT",
            "`x` DOUBLE",
            "`mixed` STRING",
            "`day` DATE",
            "`a``b` ARRAY<ROW<`c` BOOLEAN>>",
            "`none` STRING",
            "WATERMARK FOR `ts`");
  }

  @Test
  void aTimeThatIsSometimesMissingGetsNoWatermark() {
    assertThat(proposal("{'ts':'2024-01-01T00:00:00Z'}", "{}"))
        .contains("`ts` TIMESTAMP_LTZ(3)", "'json.timestamp-format.standard' = 'ISO-8601'")
        .doesNotContain("WATERMARK");
  }

  @Test
  void textThatOnlyLooksLikeATimeIsAString() {
    assertThat(proposal("{'day':'0000-00-00','ts':'2024-01-01 25:00:00'}"))
        .contains("`day` STRING", "`ts` STRING")
        .doesNotContain("WATERMARK");
  }

  @Test
  void changeEventsGiveTheColumnsOfTheirRows() {
    assertThat(proposal("{'schema':{},'payload':{'op':'c','before':null,'after':{'id':1}}}"))
        .contains("(\n  `id` BIGINT\n)", "'format' = 'debezium-json'", "schema-include' = 'true'");
  }

  @Test
  void tombstonesMakeATableByItsKeys() {
    assertThat(proposal("{'id':1}|{'id':1,'v':2}", "{'id':1}|"))
        .contains("PRIMARY KEY (`id`)", "upsert-kafka");
  }

  @Test
  void anythingElseIsRaw() {
    assertThat(proposal("{'id':1}", "a,b")).contains("`message` STRING", "'format' = 'raw'");
  }

  /** Each record is "value" or "key|value". The proposal must compile. */
  private static String proposal(String... records) {
    List<ConsumerRecord<byte[], byte[]>> sample = new ArrayList<>();
    for (String record : records) {
      String text = record.replace('\'', '"');
      int bar = text.indexOf('|');
      byte[] value = text.substring(bar + 1).getBytes(UTF_8);
      sample.add(
          new ConsumerRecord<>(
              "t",
              0,
              0,
              bar < 0 ? null : text.substring(0, bar).getBytes(UTF_8),
              value.length == 0 ? null : value));
    }
    String table = TableProposal.of(new TopicSample("shop.orders", sample));
    assertThat(
            ScriptCompiler.compile(table + "SELECT * FROM shop_orders", CompileOptions.defaults())
                .jobs())
        .hasSize(1);
    return table;
  }
}
