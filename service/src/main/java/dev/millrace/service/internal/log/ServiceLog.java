package dev.millrace.service.internal.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import java.time.Instant;
import java.util.function.Consumer;

/** A line for each event of Millrace's own, and nothing of the libraries' logs unless asked. */
public final class ServiceLog {
  private ServiceLog() {}

  /** Replaces whatever log has been set up so far. */
  public static void sendTo(Consumer<String> lines) {
    Logback.loggers().reset();
    Logback.route(Logback.loggers(), Level.INFO, event -> lines.accept(line(event)));
  }

  private static String line(ILoggingEvent event) {
    String source =
        event.getLoggerName().startsWith(Logback.OWN) ? "" : event.getLoggerName() + ": ";
    return Instant.ofEpochMilli(event.getTimeStamp())
        + " "
        + event.getLevel()
        + " "
        + source
        + Logback.text(event);
  }
}
