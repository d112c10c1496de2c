package dev.millrace.runtime.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreTest {
  private final Random random = new Random(11);
  private final HeapStore disk = new HeapStore();

  @ParameterizedTest
  @ValueSource(longs = {200, 3000, 30_000, 1 << 24})
  void aBufferedStoreAnswersAsAPlainOneDoes(long capacity) {
    HeapStore model = new HeapStore();
    BufferedStore buffered = new BufferedStore(disk, () -> capacity);
    for (int step = 0; step < 20_000; step++) {
      byte[] key = key();
      byte[] value = Keys.of(step);
      switch (random.nextInt(8)) {
        case 0, 1 -> {
          if (model.get(key) == null && random.nextBoolean()) {
            buffered.insert(key, value);
          } else {
            buffered.put(key, value);
          }
          model.put(key, value);
        }
        case 2, 3 -> {
          model.delete(key);
          buffered.delete(key);
        }
        case 4 -> assertThat(buffered.get(key)).isEqualTo(model.get(key));
        case 5, 6 -> {
          byte[] to = random.nextBoolean() ? Keys.endOf(key) : random.nextBoolean() ? null : key();
          int limit = 1 + random.nextInt(100);
          assertThat(text(buffered.first(key, to, limit)))
              .isEqualTo(text(model.first(key, to, limit)));
          assertThat(text(buffered.last(key, to, limit)))
              .isEqualTo(text(model.last(key, to, limit)));
        }
        default -> {
          if (random.nextInt(20) == 0) {
            buffered.flush();
            assertThat(text(disk.all())).isEqualTo(text(model.all()));
            buffered = random.nextInt(10) == 0 ? new BufferedStore(disk, () -> capacity) : buffered;
          }
        }
      }
    }
  }

  @Test
  void aFilterKnowsEveryAddedKeyAndFewOthers() {
    KeyFilter filter = new KeyFilter(16 << 10);
    LongStream.range(0, 10_000).forEach(number -> filter.add(Keys.of(number, 7)));
    assertThat(LongStream.range(0, 10_000)).allMatch(number -> filter.mayHave(Keys.of(number, 7)));
    assertThat(
            LongStream.range(10_000, 20_000)
                .filter(number -> filter.mayHave(Keys.of(number, 7)))
                .count())
        .isLessThan(200);
  }

  @Test
  void aPrefixSeesOnlyItsOwnKeys() {
    byte[] high = {1, (byte) 0xFF};
    disk.put(new byte[] {1, (byte) 0xFE, 9}, Keys.EMPTY);
    disk.put(new byte[] {2}, Keys.EMPTY);
    disk.under(high).put(high, new byte[] {5});
    assertThat(text(disk.under(high).all())).containsExactly("01ff=05");
    assertThat(text(disk.under(high).last(Keys.EMPTY, null, 5))).containsExactly("01ff=05");
  }

  @Test
  void aTimelineGivesItsEntriesInOrderThroughRestarts() {
    NavigableSet<Long> model = new TreeSet<>();
    Timeline timeline = new Timeline(disk);
    for (int step = 0; step < 40_000; step++) {
      long time = random.nextInt(10_000) - 5000L;
      int action = random.nextInt(100);
      if (action < (step < 20_000 ? 70 : 20)) {
        model.add(time);
        timeline.put(time, Keys.EMPTY, Keys.of(time));
      } else if (action < 80) {
        model.remove(time);
        timeline.delete(time, Keys.EMPTY);
      } else if (action == 80 && random.nextInt(50) == 0) {
        timeline = new Timeline(disk);
      } else if (!model.isEmpty()) {
        assertThat(timeline.takeFirst().value()).isEqualTo(Keys.of(model.pollFirst()));
      }
      assertThat(timeline.firstTime()).isEqualTo(model.isEmpty() ? Timeline.NEVER : model.first());
    }
  }

  @Test
  void anExpiredEntryVanishesAtOnceAndIsSweptFromTheDisk() {
    AtomicLong clock = new AtomicLong();
    ExpiringStore store = new ExpiringStore(disk, 100, clock::get);
    store.put(new byte[] {1}, new byte[] {1});
    store.put(new byte[] {2}, new byte[] {2});
    clock.set(60);
    store.put(new byte[] {2}, new byte[] {3});
    clock.set(100);
    assertThat(store.get(new byte[] {1})).isNull();
    assertThat(disk.all()).hasSize(2);
    store.sweep();
    assertThat(disk.all()).hasSize(1);
    assertThat(text(store.all())).containsExactly("02=03");
  }

  private byte[] key() {
    return new byte[] {(byte) (random.nextInt(20) - 10), (byte) (random.nextInt(20) - 10)};
  }

  private static List<String> text(Iterable<Store.Entry> entries) {
    HexFormat hex = HexFormat.of();
    return StreamSupport.stream(entries.spliterator(), false)
        .map(entry -> hex.formatHex(entry.key()) + "=" + hex.formatHex(entry.value()))
        .toList();
  }
}
