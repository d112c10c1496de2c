package dev.millrace.udfs.internal.type;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable byte string that compares by content, as unsigned bytes. */
public final class Binary implements Comparable<Binary> {
  private final byte[] bytes;

  private Binary(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Takes the array without copying it; the caller must not change it afterwards. */
  public static Binary wrap(byte[] bytes) {
    return new Binary(bytes);
  }

  /** The array itself, which must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public int compareTo(Binary other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Binary binary && Arrays.equals(bytes, binary.bytes);
  }

  /** With the usual factor of 31, keys that count upwards collide eight at a time. */
  @Override
  public int hashCode() {
    int hash = 1;
    for (byte next : bytes) {
      hash = hash * 257 + next;
    }
    return hash;
  }

  @Override
  public String toString() {
    return "x'" + HexFormat.of().formatHex(bytes) + "'";
  }
}
