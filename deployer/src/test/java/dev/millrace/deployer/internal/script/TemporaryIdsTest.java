package dev.millrace.deployer.internal.script;

import static org.assertj.core.api.Assertions.assertThat;

import dev.millrace.runtime.internal.application.ApplicationIds;
import org.junit.jupiter.api.Test;

class TemporaryIdsTest {
  @Test
  void theTopicsOfEveryJobOfATemporaryScriptAreKnownAsSuch() {
    String id = TemporaryIds.fresh();
    assertThat(TemporaryIds.ownTopic(id + "-totals-changelog")).isTrue();
    assertThat(TemporaryIds.ownTopic(ApplicationIds.ofJob(id, 2) + "-totals-changelog")).isTrue();
    assertThat(TemporaryIds.ownTopic("millrace-orders")).isFalse();
  }
}
