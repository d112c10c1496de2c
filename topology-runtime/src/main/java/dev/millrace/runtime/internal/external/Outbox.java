package dev.millrace.runtime.internal.external;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.millrace.runtime.connector.OutageException;
import dev.millrace.runtime.internal.connector.ExternalSink;
import dev.millrace.runtime.internal.failure.JobFailure;
import dev.millrace.runtime.internal.operator.Counters;
import dev.millrace.runtime.internal.operator.Deployment;
import dev.millrace.runtime.internal.operator.OperatorContext;
import dev.millrace.runtime.internal.plan.TableSpec;
import dev.millrace.runtime.internal.row.ChangeKind;
import dev.millrace.runtime.internal.row.Progress;
import dev.millrace.runtime.internal.row.RowCodec;
import dev.millrace.runtime.internal.row.RowSink;
import dev.millrace.runtime.internal.state.Keys;
import dev.millrace.runtime.internal.state.Store;
import dev.millrace.runtime.internal.state.StoredLong;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a sink's changes in a store until the outside system has them for good.
 *
 * <p>The planner puts an exchange right before such a sink. So every change here was committed
 * upstream, and after a crash the same changes come again, in the same order and under the same
 * sequence numbers.
 */
public final class Outbox implements RowSink {
  private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
  private static final int CHUNKS_AT_A_TIME = 8;
  private static final Duration PATIENCE_AT_STOP = Duration.ofSeconds(20);

  private final OperatorContext context;
  private final long intervalMillis;
  private final Chunk open;
  private final Courier courier;
  private final Worker worker;
  private final Outage outage;
  private final BadRecords badRecords;
  private final LongAdder written;

  /** By the sequence number after each one's last change. */
  private final Store chunks;

  private final Store memoStore;
  private final StoredLong next;
  private final StoredLong delivered;
  private String memo;

  /** The changes before this have been given to the present writer. */
  private long sent;

  private long watermark = Progress.START;
  private long flushedWatermark = Progress.START;
  private long waitingSince;
  private @Nullable Future<Courier.Receipt> trip;

  public Outbox(TableSpec table, ExternalSink sink, OperatorContext context) {
    this.context = context;
    intervalMillis = sink.table().flushInterval().map(Duration::toMillis).orElse(Long.MAX_VALUE);
    open = new Chunk(new RowCodec(table.rowType()));
    Deployment deployment = context.task().deployment();
    String sinkName = deployment.incarnation() + "/" + context.node().name();
    String name = UUID.nameUUIDFromBytes(sinkName.getBytes(UTF_8)) + "-" + context.task().task();
    badRecords = new BadRecords(table, "write", context);
    courier = new Courier(sink.table(), name, new RowCodec(table.rowType()), badRecords);
    worker = new Worker(table, sink.table(), context);
    outage = new Outage(table.name(), sink.quietRetries(), context::now);
    written = context.counter(Counters.Kind.ROWS_WRITTEN);
    Store store = context.store(0);
    chunks = store.section(0);
    memoStore = store.section(1);
    next = new StoredLong(store.section(2), 0);
    delivered = new StoredLong(store.section(3), 0);
    memo = new String(Objects.requireNonNullElse(memoStore.get(Keys.EMPTY), Keys.EMPTY), UTF_8);
    sent = delivered.get();
    waitingSince = context.now();
    context.onStop(() -> stop(deployment.stoppingForGood()));
  }

  @Override
  public void accept(ChangeKind kind, @Nullable Object[] row) {
    if (next.next() == delivered.get() && memo.isEmpty()) {
      waitingSince = context.now();
    }
    open.addRow(kind, row);
    if (open.isFull()) {
      seal();
    }
  }

  /** Whether the input has ended and all of it is in the outside system. */
  public boolean drained() {
    return flushedWatermark == Progress.END;
  }

  /**
   * Takes the result of the last trip to the outside system, and starts the next.
   *
   * @param progress that of the input after the changes so far
   */
  public void tick(Progress progress) {
    watermark = progress.watermark();
    if (trip != null) {
      worker.result(trip, Duration.ZERO).ifPresent(this::settle);
    }
    if (trip == null && outage.mayTry() && !drained()) {
      dispatch(watermark == Progress.END || context.now() - waitingSince >= intervalMillis);
    }
  }

  /** Called before each commit. */
  public void save() {
    seal();
    next.save();
    delivered.save();
  }

  private void seal() {
    if (!open.isEmpty()) {
      chunks.insert(Keys.of(next.get()), open.take());
    }
  }

  private void dispatch(boolean due) {
    boolean flush =
        due && (delivered.get() < next.get() || !memo.isEmpty() || watermark == Progress.END);
    if (!flush && sent == next.get()) {
      return;
    }
    seal();
    List<Store.Entry> load = chunks.first(Keys.of(sent + 1), null, CHUNKS_AT_A_TIME);
    long upTo = load.isEmpty() ? sent : Keys.numberAt(load.get(load.size() - 1).key(), 0);
    // With a backlog the writer flushes whenever it is full, which keeps its batches large.
    boolean last = upTo == next.get();
    Courier.Order order =
        new Courier.Order(
            load, sent, memo, last && flush ? OptionalLong.of(watermark) : OptionalLong.empty());
    sent = upTo;
    trip = worker.submit(() -> courier.deliver(order));
  }

  private void settle(Courier.Receipt receipt) {
    trip = null;
    Courier.Flushed flushed = receipt.flushed();
    if (flushed != null) {
      flushed.refused().forEach(badRecords::accept);
      written.add(flushed.upTo() - delivered.get() - flushed.refused().size());
      for (Store.Entry chunk :
          chunks.range(Keys.of(delivered.get() + 1), Keys.of(flushed.upTo() + 1))) {
        chunks.delete(chunk.key());
      }
      delivered.set(flushed.upTo());
      if (!memo.equals(flushed.memo())) {
        memo = flushed.memo();
        memoStore.put(Keys.EMPTY, memo.getBytes(UTF_8));
      }
      flushedWatermark = flushed.watermark();
      waitingSince = context.now();
      outage.succeeded();
    }
    if (receipt.outage() != null) {
      sent = delivered.get();
      outage.failed(receipt.outage());
    }
  }

  /**
   * When nothing else will deliver what is left, flushes what the writer has. At any other stop
   * that would only repeat rows, as the flush could not be noted in the store.
   */
  private void stop(boolean forGood) {
    if (forGood && delivered.get() < sent) {
      long at = flushedWatermark;
      try {
        worker.result(worker.submit(() -> courier.flushIfOpen(at)), PATIENCE_AT_STOP);
      } catch (JobFailure | OutageException e) {
        LOG.warn("rows are left unwritten: {}", e.getMessage());
      }
    }
    if (forGood && sent < next.get()) {
      LOG.warn("{} changes are left unwritten by '{}'", next.get() - sent, context.node().name());
    }
    worker.stop(trip, courier::close);
  }
}
