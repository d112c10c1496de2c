package dev.millrace.runtime.internal.application;

import dev.millrace.runtime.internal.failure.JobFailure;
import dev.millrace.runtime.internal.option.NearestName;
import dev.millrace.runtime.internal.plan.Plan;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Removes what the jobs of a script keep in Kafka, so that their next start is a first start.
 *
 * <p>The topics are taken from the manifest, not from their prefix: "orders-eu-x-changelog" may
 * well belong to "orders-eu" and not to "orders".
 */
public final class ApplicationReset {
  private static final Duration DELETION_PATIENCE = Duration.ofSeconds(30);

  private ApplicationReset() {}

  /**
   * Gives the topics that it deleted.
   *
   * @throws JobFailure if there is no such application, or if it runs
   */
  public static List<String> run(ApplicationSettings settings) {
    ClientSettings clients =
        new ClientSettings(PlanTables.of(new Plan(Plan.VERSION, null, List.of())), settings);
    try (Cluster cluster = Cluster.connect(clients.admin())) {
      List<String> known =
          cluster.topicNames().stream()
              .flatMap(topic -> OwnTopics.ownerOfControl(topic).stream())
              .sorted()
              .toList();
      List<String> jobs =
          known.stream().filter(id -> ApplicationIds.isJobOf(settings.id(), id)).toList();
      if (jobs.isEmpty()) {
        throw new JobFailure(
            "there is no application '"
                + settings.id()
                + "' on this cluster"
                + NearestName.suffix(settings.id(), known));
      }
      for (String id : jobs) {
        if (cluster.memberCount(id) > 0) {
          throw new JobFailure(
              "application '"
                  + id
                  + "' is running; stop all its instances first. One that was killed, or has an instance id, counts until its session times out");
        }
      }
      return jobs.stream()
          .flatMap(id -> reset(new OwnTopics(id), cluster, clients).stream())
          .toList();
    }
  }

  /** In this order, a reset that breaks off leaves an application that refuses to start. */
  private static List<String> reset(OwnTopics own, Cluster cluster, ClientSettings clients) {
    Set<String> topics = new TreeSet<>(Set.of(own.pulse(), own.result()));
    try (ControlTopic control = new ControlTopic(own.control(), clients)) {
      control
          .manifest()
          .ifPresent(
              manifest ->
                  manifest
                      .signature()
                      .topicSuffixes()
                      .forEach(suffix -> topics.add(own.applicationId() + "-" + suffix)));
    }
    topics.retainAll(cluster.topicNames());
    cluster.deleteEmptyGroup(own.applicationId());
    cluster.deleteTopics(topics);
    cluster.deleteTopics(List.of(own.control()));
    topics.add(own.control());
    Instant deadline = Instant.now().plus(DELETION_PATIENCE);
    while (!Collections.disjoint(topics, cluster.topicNames())
        && Instant.now().isBefore(deadline)) {
      Cluster.pause(Duration.ofMillis(50));
    }
    return List.copyOf(topics);
  }
}
