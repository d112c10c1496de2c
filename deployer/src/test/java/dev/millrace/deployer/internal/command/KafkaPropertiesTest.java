package dev.millrace.deployer.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.millrace.deployer.internal.process.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaPropertiesTest {
  @TempDir Path directory;

  @Test
  void aFlagOverridesTheFileOnlyIfItIsGiven() throws IOException {
    Path config = config("\uFEFFapplication.id=revenue\nbootstrap.servers=file:1\n");
    assertThat(KafkaProperties.of(config, "flag:1").with("application.id", null).checked())
        .isEqualTo(Map.of("application.id", "revenue", "bootstrap.servers", "flag:1"));
  }

  @Test
  void aWrongIdInTheFileIsRefusedUnlessAFlagReplacesIt() throws IOException {
    Path config = config("application.id=two words\n");
    assertThatThrownBy(() -> KafkaProperties.of(config, null).checked())
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith("'two words' cannot be an application id");
    assertThat(KafkaProperties.of(config, null).with("application.id", "one").checked())
        .isEqualTo(Map.of("application.id", "one"));
  }

  private Path config(String text) throws IOException {
    return Files.writeString(directory.resolve("kafka.properties"), text);
  }
}
