package dev.millrace.service.internal.log;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the logs of a service and of the command line have in common. */
public final class Logback {
  /** The logger that all of Millrace's own inherit from. */
  public static final String OWN = "dev.millrace";

  private Logback() {}

  /** Sends Millrace's events, from a level up, to the receiver, and turns the libraries' off. */
  public static void route(LoggerContext loggers, Level level, Consumer<ILoggingEvent> receiver) {
    AppenderBase<ILoggingEvent> appender =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            receiver.accept(event);
          }
        };
    appender.setContext(loggers);
    appender.start();
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
    loggers.getLogger(OWN).setLevel(level);
  }

  /** Adds what Kafka warns of, and what Kafka Streams is doing. */
  public static void beVerbose() {
    LoggerContext loggers = loggers();
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
    loggers.getLogger("org.apache.kafka.streams").setLevel(Level.INFO);
    // This one prints every property, and the user's own may be secrets that it does not know.
    loggers.getLogger("org.apache.kafka.streams.StreamsConfig").setLevel(Level.WARN);
    loggers.getLogger(OWN).setLevel(Level.DEBUG);
  }

  public static LoggerContext loggers() {
    return (LoggerContext) LoggerFactory.getILoggerFactory();
  }

  /** The event's message, and below it the stack trace if it has one. */
  public static String text(ILoggingEvent event) {
    return event.getThrowableProxy() == null
        ? event.getFormattedMessage()
        : event.getFormattedMessage()
            + "\n"
            + ThrowableProxyUtil.asString(event.getThrowableProxy());
  }
}
