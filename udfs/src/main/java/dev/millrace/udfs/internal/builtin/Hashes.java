package dev.millrace.udfs.internal.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.millrace.udfs.internal.function.Builtin;
import dev.millrace.udfs.internal.type.Binary;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/** Digests of bytes, or of text as UTF-8, in lower-case hexadecimal digits. */
public final class Hashes {
  private Hashes() {}

  @Builtin(
      name = "MD5",
      returns = "CHAR(32)",
      usage = "MD5(text or bytes)",
      doc = "The MD5 digest.")
  public static String md5(String text) {
    return digest("MD5", text);
  }

  @Builtin(name = "MD5", returns = "CHAR(32)")
  public static String md5(Binary value) {
    return digest("MD5", value.bytes());
  }

  @Builtin(
      name = "SHA1",
      returns = "CHAR(40)",
      usage = "SHA1(text or bytes)",
      doc = "The SHA-1 digest.")
  public static String sha1(String text) {
    return digest("SHA-1", text);
  }

  @Builtin(name = "SHA1", returns = "CHAR(40)")
  public static String sha1(Binary value) {
    return digest("SHA-1", value.bytes());
  }

  @Builtin(
      name = "SHA224",
      returns = "CHAR(56)",
      usage = "SHA224(text or bytes)",
      doc = "The SHA-224 digest.")
  public static String sha224(String text) {
    return digest("SHA-224", text);
  }

  @Builtin(name = "SHA224", returns = "CHAR(56)")
  public static String sha224(Binary value) {
    return digest("SHA-224", value.bytes());
  }

  @Builtin(
      name = "SHA256",
      returns = "CHAR(64)",
      usage = "SHA256(text or bytes)",
      doc = "The SHA-256 digest.")
  public static String sha256(String text) {
    return digest("SHA-256", text);
  }

  @Builtin(name = "SHA256", returns = "CHAR(64)")
  public static String sha256(Binary value) {
    return digest("SHA-256", value.bytes());
  }

  @Builtin(
      name = "SHA384",
      returns = "CHAR(96)",
      usage = "SHA384(text or bytes)",
      doc = "The SHA-384 digest.")
  public static String sha384(String text) {
    return digest("SHA-384", text);
  }

  @Builtin(name = "SHA384", returns = "CHAR(96)")
  public static String sha384(Binary value) {
    return digest("SHA-384", value.bytes());
  }

  @Builtin(
      name = "SHA512",
      returns = "CHAR(128)",
      usage = "SHA512(text or bytes)",
      doc = "The SHA-512 digest.")
  public static String sha512(String text) {
    return digest("SHA-512", text);
  }

  @Builtin(name = "SHA512", returns = "CHAR(128)")
  public static String sha512(Binary value) {
    return digest("SHA-512", value.bytes());
  }

  @Builtin(
      name = "SHA2",
      returns = "VARCHAR(128)",
      usage = "SHA2(text or bytes, bits)",
      doc = "The SHA-2 digest of 224, 256, 384 or 512 bits.")
  public static String sha2(String text, int bits) {
    return digest("SHA-" + bits, text);
  }

  @Builtin(name = "SHA2", returns = "VARCHAR(128)")
  public static String sha2(Binary value, int bits) {
    return digest("SHA-" + bits, value.bytes());
  }

  @Builtin(
      name = "HASH_CODE",
      usage = "HASH_CODE(value)",
      doc = "The absolute value of Java's hash code for the value.")
  public static int hashCodeOf(Object value) {
    int code = value instanceof Binary binary ? Arrays.hashCode(binary.bytes()) : value.hashCode();
    return code < 0 ? -code : code;
  }

  private static String digest(String algorithm, String text) {
    return digest(algorithm, text.getBytes(UTF_8));
  }

  private static String digest(String algorithm, byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalArgumentException("there is no digest " + algorithm, e);
    }
  }
}
