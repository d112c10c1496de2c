package dev.millrace.runtime.internal.connector;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A place in each partition of a topic, which becomes an offset when an application first starts.
 */
public sealed interface Position {
  /** The oldest record that is still kept. */
  record Earliest() implements Position {}

  /** Just past the newest record, even one of a transaction that is still open. */
  record Latest() implements Position {}

  /** The first record stamped at or after a time, else the latest. */
  record Time(long epochMillis) implements Position {}

  /** Where a consumer group has got to; with no group named, the application's own. */
  record Committed(@Nullable String group, Position otherwise) implements Position {}

  /** An offset for each listed partition. */
  record Offsets(Map<Integer, Long> byPartition, Position otherwise) implements Position {}

  /** As an end, no end at all. As a start, an error: the table insists on a committed offset. */
  record Nowhere() implements Position {}
}
