package dev.millrace.deployer.internal.script;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** The ids of applications that remove their topics and state when they end. */
public final class TemporaryIds {
  private static final String PREFIX = "millrace-";
  private static final Pattern OWN_TOPIC =
      Pattern.compile(PREFIX + "\\p{XDigit}{16}(\\.job\\d+)?-.*");

  private TemporaryIds() {}

  public static String fresh() {
    return PREFIX + HexFormat.of().toHexDigits(new SecureRandom().nextLong());
  }

  /** Whether it is an internal topic of such an application, or of a later job of its script. */
  public static boolean ownTopic(String topic) {
    return OWN_TOPIC.matcher(topic).matches();
  }
}
