package dev.millrace.runtime.internal.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A write-back cache. Writes wait until {@link #flush}, so a key that is written many times between
 * two commits reaches the disk and the changelog once, and one that comes and goes reaches neither.
 *
 * <p>What has been written or read stays on the heap until the cache is full, when all of it goes.
 * A store that has never filled its cache is there whole, and is never read from the disk. One that
 * was whole at the start goes on to note its keys in a filter, as RocksDB is slow to say that it
 * lacks a key.
 */
public final class BufferedStore implements Store {
  private static final int BYTES_PER_SLOT = 176;
  private static final int PAGE = 256;

  private static final class Slot {
    final byte[] key;

    /** Null for a delete that has not been flushed. */
    byte @Nullable [] value;

    /** False if the backing store is known not to have the key. */
    boolean stored;

    boolean dirty;

    Slot(byte[] key, boolean stored) {
      this.key = key;
      this.stored = stored;
    }
  }

  private final Store backing;
  private final LongSupplier capacity;
  private final List<Slot> written = new ArrayList<>();
  private ByteMap<Slot> slots = new ByteMap<>();

  /** The prefixes of which every entry has a slot. */
  private ByteMap<Boolean> wholePrefixes = new ByteMap<>();

  /** Whether every entry has a slot. */
  private boolean whole;

  /** Has every stored key. Null while the store is whole, and if it never was. */
  private @Nullable KeyFilter storedKeys;

  private long bytes;

  /** The capacity is in bytes of heap, and may change. */
  public BufferedStore(Store backing, LongSupplier capacity) {
    this.backing = backing;
    this.capacity = capacity;
    Iterator<Entry> entries = backing.all().iterator();
    while (bytes < capacity.getAsLong() / 2 && entries.hasNext()) {
      remember(entries.next());
    }
    whole = !entries.hasNext();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    Slot slot = slots.get(key);
    if (slot != null || whole) {
      return slot == null ? null : slot.value;
    } else if (storedKeys != null && !storedKeys.mayHave(key)) {
      return null;
    }
    byte[] value = backing.get(key);
    if (value != null) {
      remember(new Entry(key, value));
      makeRoom();
    }
    return value;
  }

  @Override
  public void put(byte[] key, byte[] value) {
    write(slotOf(key, !whole), value);
  }

  @Override
  public void insert(byte[] key, byte[] value) {
    write(slotOf(key, /* stored= */ false), value);
  }

  @Override
  public void delete(byte[] key) {
    Slot slot = slotOf(key, !whole);
    if (slot.stored) {
      write(slot, null);
    } else {
      forget(slot);
    }
  }

  @Override
  public List<Entry> first(byte[] from, byte @Nullable [] to, int limit) {
    List<Entry> found = new ArrayList<>();
    boolean prefix = !whole && Arrays.equals(to, Keys.endOf(from));
    boolean known = whole || (prefix && wholePrefixes.get(from) != null);
    for (int size = limit; ; size = Math.max(size, PAGE)) {
      List<Entry> page = known ? List.of() : backing.first(from, to, size);
      byte[] next = page.size() < size ? null : Keys.successor(page.get(size - 1).key());
      overlay(page, slots.range(from, next == null ? to : next), 1, limit, found);
      if (next == null && prefix && !known) {
        rememberPrefix(from, page);
      }
      if (next == null || found.size() == limit) {
        return found;
      }
      from = next;
      prefix = false;
    }
  }

  @Override
  public List<Entry> last(byte[] from, byte @Nullable [] to, int limit) {
    List<Entry> found = new ArrayList<>();
    for (int size = limit; ; size = Math.max(size, PAGE)) {
      List<Entry> page = whole ? List.of() : backing.last(from, to, size);
      byte[] next = page.size() < size ? null : page.get(size - 1).key();
      overlay(page, slots.range(next == null ? from : next, to).descendingMap(), -1, limit, found);
      if (next == null || found.size() == limit) {
        return found;
      }
      to = next;
    }
  }

  /** Writes in order of key, which is several times quicker for RocksDB. */
  public void flush() {
    List<Write> writes = new ArrayList<>(written.size());
    for (Slot slot : written) {
      if (slot.dirty) {
        writes.add(new Write(slot.key, slot.value));
        slot.dirty = false;
        slot.stored = true;
        if (slot.value == null) {
          forget(slot);
        } else if (storedKeys != null) {
          storedKeys.add(slot.key);
        }
      }
    }
    written.clear();
    writes.sort((a, b) -> Arrays.compareUnsigned(a.key(), b.key()));
    for (int i = 0; i < writes.size(); i += PAGE) {
      backing.writeAll(writes.subList(i, Math.min(writes.size(), i + PAGE)));
    }
  }

  /**
   * Merges stored entries with the slots that cover the same keys; both run in the given direction.
   */
  private static void overlay(
      List<Entry> stored, Map<byte[], Slot> newer, int direction, int limit, List<Entry> found) {
    int next = 0;
    for (Slot slot : newer.values()) {
      for (; next < stored.size() && found.size() < limit; next++) {
        int order = direction * Arrays.compareUnsigned(stored.get(next).key(), slot.key);
        if (order > 0) {
          break;
        } else if (order < 0) {
          found.add(stored.get(next));
        }
      }
      if (found.size() == limit) {
        return;
      } else if (slot.value != null) {
        found.add(new Entry(slot.key, slot.value));
      }
    }
    while (next < stored.size() && found.size() < limit) {
      found.add(stored.get(next++));
    }
  }

  private Slot slotOf(byte[] key, boolean stored) {
    Slot slot = slots.get(key);
    if (slot == null) {
      slot = new Slot(key, stored);
      slots.put(key, slot);
      bytes += BYTES_PER_SLOT + key.length;
    }
    return slot;
  }

  private void set(Slot slot, byte @Nullable [] value) {
    bytes += (value == null ? 0 : value.length) - (slot.value == null ? 0 : slot.value.length);
    slot.value = value;
  }

  private void write(Slot slot, byte @Nullable [] value) {
    set(slot, value);
    if (!slot.dirty) {
      // Keys that come and go must not fill the list.
      if (written.size() >= capacity.getAsLong() / BYTES_PER_SLOT * 2) {
        written.removeIf(earlier -> !earlier.dirty);
      }
      slot.dirty = true;
      written.add(slot);
    }
    makeRoom();
  }

  private void forget(Slot slot) {
    set(slot, null);
    slot.dirty = false;
    slots.remove(slot.key);
    bytes -= BYTES_PER_SLOT + slot.key.length;
  }

  private void remember(Entry stored) {
    Slot slot = slotOf(stored.key(), /* stored= */ true);
    if (!slot.dirty) {
      set(slot, stored.value());
    }
  }

  private void rememberPrefix(byte[] prefix, List<Entry> stored) {
    stored.forEach(this::remember);
    wholePrefixes.put(prefix, true);
    bytes += BYTES_PER_SLOT + prefix.length;
    makeRoom();
  }

  private void makeRoom() {
    if (bytes > capacity.getAsLong() / 4 * 3) {
      flush();
      if (whole) {
        KeyFilter filter = new KeyFilter(capacity.getAsLong() / 4);
        slots.forEach(slot -> filter.add(slot.key));
        storedKeys = filter;
      }
      slots = new ByteMap<>();
      wholePrefixes = new ByteMap<>();
      whole = false;
      bytes = 0;
    }
  }
}
