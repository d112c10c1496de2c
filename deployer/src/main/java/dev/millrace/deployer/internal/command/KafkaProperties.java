package dev.millrace.deployer.internal.command;

import dev.millrace.deployer.internal.process.UsageException;
import dev.millrace.runtime.internal.application.ApplicationIds;
import dev.millrace.service.internal.config.PropertiesFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** Kafka's properties as a command is given them: a {@code --config} file, and flags over it. */
final class KafkaProperties {
  private final Map<String, String> properties;

  private KafkaProperties(Map<String, String> properties) {
    this.properties = properties;
  }

  static KafkaProperties of(@Nullable Path config, @Nullable String bootstrapServers) {
    return new KafkaProperties(config == null ? new HashMap<>() : read(config))
        .with(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
  }

  /** A flag that was not given leaves the file's value. */
  KafkaProperties with(String key, @Nullable String flag) {
    if (flag != null) {
      properties.put(key, flag);
    }
    return this;
  }

  /** Throws a {@link UsageException} if the application id cannot be one. */
  Map<String, String> checked() {
    Optional<String> problem =
        Optional.ofNullable(properties.get(StreamsConfig.APPLICATION_ID_CONFIG))
            .flatMap(ApplicationIds::problemWith);
    if (problem.isPresent()) {
      throw new UsageException(problem.get());
    }
    return properties;
  }

  private static Map<String, String> read(Path config) {
    try {
      return PropertiesFile.read(config);
    } catch (IOException e) {
      throw UsageException.cannotRead(config, e);
    } catch (IllegalArgumentException e) {
      throw new UsageException("cannot read " + config + ": " + e.getMessage());
    }
  }
}
