package dev.millrace.runtime.internal.state;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Arithmetic on store keys. */
public final class Keys {
  @SuppressWarnings("MutablePublicArray") // It has no element to change.
  public static final byte[] EMPTY = {};

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long SCATTER = 0x9E3779B97F4A7C15L;

  private Keys() {}

  /** A hash of which all bits are usable. It is never stored. */
  static long hash(byte[] key) {
    long hash = key.length;
    int i = 0;
    for (; i + Long.BYTES <= key.length; i += Long.BYTES) {
      hash = mix(hash ^ (long) LONGS.get(key, i));
    }
    long rest = 0;
    for (; i < key.length; i++) {
      rest = rest << 8 | (key[i] & 0xFF);
    }
    return mix(mix(hash) ^ rest);
  }

  private static long mix(long value) {
    return Math.multiplyHigh(value, SCATTER) ^ (value * SCATTER);
  }

  public static byte[] concat(byte[] first, byte[] second) {
    byte[] key = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, key, first.length, second.length);
    return key;
  }

  /** Eight bytes that sort as the numbers do. */
  public static byte[] of(long number) {
    return ByteBuffer.allocate(8).putLong(number ^ Long.MIN_VALUE).array();
  }

  public static byte[] of(long first, long second) {
    return ByteBuffer.allocate(16)
        .putLong(first ^ Long.MIN_VALUE)
        .putLong(second ^ Long.MIN_VALUE)
        .array();
  }

  /** The number that {@link #of} wrote at a position. */
  public static long numberAt(byte[] key, int position) {
    return ByteBuffer.wrap(key).getLong(position) ^ Long.MIN_VALUE;
  }

  public static byte[] drop(byte[] key, int count) {
    return Arrays.copyOfRange(key, count, key.length);
  }

  /** The smallest key above this one. */
  public static byte[] successor(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** The smallest key above all that start with the prefix, or null if there is none. */
  public static byte @Nullable [] endOf(byte[] prefix) {
    for (int i = prefix.length - 1; i >= 0; i--) {
      if (prefix[i] != (byte) 0xFF) {
        byte[] end = Arrays.copyOf(prefix, i + 1);
        end[i]++;
        return end;
      }
    }
    return null;
  }

  public static boolean startsWith(byte[] key, byte[] prefix) {
    return key.length >= prefix.length
        && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
  }
}
