package dev.millrace.runtime.internal.application;

import dev.millrace.runtime.internal.failure.JobFailure;
import dev.millrace.runtime.internal.operator.Counters;
import dev.millrace.runtime.internal.operator.Deployment;
import dev.millrace.runtime.internal.plan.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that comes before Kafka Streams starts: the application's topics, its manifest and its first
 * offsets. One thread uses it at a time.
 */
public final class Enrolment implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Enrolment.class);

  final Plan script;
  final ApplicationSettings settings;
  final PlanTables tables;
  final ClientSettings clients;
  final Cluster cluster;
  final OwnTopics own;
  final ControlTopic control;
  final Succession succession;

  /** A plan with all that it needs to become a topology. */
  public record Placed(Plan plan, Deployment deployment) {}

  Enrolment(Plan plan, ApplicationSettings settings) {
    this.script = PlanVariables.resolve(plan, System.getenv());
    this.settings = settings;
    tables = PlanTables.of(script);
    clients = new ClientSettings(tables, settings);
    own = new OwnTopics(settings.id());
    cluster = Cluster.connect(clients.admin());
    try {
      control = new ControlTopic(own.control(), clients);
    } catch (RuntimeException e) {
      cluster.close();
      throw e;
    }
    succession = new Succession(script, settings, cluster, control);
  }

  /** Readies an application whose Kafka Streams somebody else runs. Throws a {@link JobFailure}. */
  public static Placed forOwnStreams(Plan plan, ApplicationSettings settings) {
    try (Enrolment enrolment = new Enrolment(plan, settings)) {
      enrolment.checkAndCreateTopics();
      Manifest manifest =
          enrolment
              .succession
              .tryToTakeOver()
              .orElseThrow(
                  () ->
                      new JobFailure(
                          "the script has changed, and instances of application '"
                              + settings.id()
                              + "' still run the old one; stop them first"));
      Map<String, Integer> partitionCounts =
          enrolment.cluster.partitionCounts(manifest.endOffsets().keySet());
      StartOffsets offsets = enrolment.offsets(manifest);
      offsets.place();
      offsets.placeAddedPartitions(partitionCounts, () -> false);
      return new Placed(
          enrolment.planUnder(manifest),
          new ManifestDeployment(
              manifest,
              partitionCounts,
              settings,
              ManifestDeployment.Stores.ROCKSDB,
              new Counters()));
    }
  }

  /** A script that is refused leaves the cluster as it was. */
  void checkAndCreateTopics() {
    Set<String> mustExist = tables.topicsRead();
    mustExist.removeAll(tables.topicsWritten());
    int widest =
        cluster.partitionCounts(mustExist).values().stream().max(Integer::compare).orElse(1);
    if (cluster.topicNames().contains(own.control())) {
      succession.check();
    }
    createTopics(script.parallelism() != null ? script.parallelism() : widest);
  }

  Plan planUnder(Manifest manifest) {
    if (script.parallelism() != null && script.parallelism() != manifest.parallelism()) {
      LOG.warn(
          "application '{}' keeps the parallelism of its first start, {}, instead of {}",
          settings.id(),
          manifest.parallelism(),
          script.parallelism());
    }
    return succession.planUnder(manifest);
  }

  StartOffsets offsets(Manifest manifest) {
    return new StartOffsets(cluster, control, manifest, settings);
  }

  @Override
  public void close() {
    control.close();
    cluster.close();
  }

  private void createTopics(int sinkPartitions) {
    List<NewTopic> topics = new ArrayList<>(List.of(ControlTopic.definition(own.control())));
    if (PlanTables.needsPulse(script)) {
      topics.add(new NewTopic(own.pulse(), Optional.of(1), Optional.empty()));
    }
    if (PlanTables.result(script).isPresent()) {
      topics.add(new NewTopic(own.result(), Optional.of(1), Optional.empty()));
    }
    for (String topic : tables.topicsWritten()) {
      String policy =
          tables.upserts(topic)
              ? TopicConfig.CLEANUP_POLICY_COMPACT
              : TopicConfig.CLEANUP_POLICY_DELETE;
      topics.add(
          new NewTopic(topic, Optional.of(sinkPartitions), Optional.empty())
              .configs(Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, policy)));
    }
    cluster.createMissing(topics);
  }
}
