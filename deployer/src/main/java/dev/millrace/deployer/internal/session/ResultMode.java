package dev.millrace.deployer.internal.session;

import dev.millrace.compiler.internal.settings.Settings;
import java.util.Locale;

/** How a query's result is shown, as in Flink's SQL client. */
public enum ResultMode {
  /** The rows as they are now. */
  TABLE,
  /** Each change. */
  CHANGELOG,
  /** What {@code run} prints. */
  TABLEAU;

  static ResultMode of(Settings settings) {
    return valueOf(settings.get(Settings.RESULT_MODE).orElse("TABLE").toUpperCase(Locale.ROOT));
  }
}
