package io.jobgate.cli.output;

import static io.jobgate.finding.MessageText.printable;
import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jobgate.codec.Json;
import io.jobgate.runtime.GuardedStreams;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs to standard error, one event a line, with whatever a user wrote made harmless. */
public final class Logs extends AppenderBase<ILoggingEvent> {
  public enum Verbosity {
    ERROR,
    WARN,
    INFO,
    DEBUG
  }

  public enum Style {
    TEXT,
    JSON
  }

  private static final String NAME = "jobgate";

  private final PrintStream err =
      new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
  private volatile Style style = Style.TEXT;
  private volatile Secrets secrets = Secrets.NONE;

  private Logs() {}

  static void install(LoggerContext context) {
    var logs = new Logs();
    logs.setName(NAME);
    logs.setContext(context);
    logs.start();
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(logs);
    context.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
  }

  /** Libraries stay silent unless asked for: jobgate words their failures itself. */
  public static void configure(Verbosity verbosity, Style style, Secrets secrets) {
    if (logger(Logger.ROOT_LOGGER_NAME).getAppender(NAME) instanceof Logs logs) {
      logs.style = style;
      logs.secrets = secrets;
      Level libraries = verbosity == Verbosity.DEBUG ? Level.INFO : Level.OFF;
      logger(Logger.ROOT_LOGGER_NAME).setLevel(libraries);
      // Streams logs under the name of its subclass.
      logger(GuardedStreams.class.getName()).setLevel(libraries);
      logger("io.jobgate").setLevel(Level.toLevel(verbosity.name()));
    }
  }

  private static ch.qos.logback.classic.Logger logger(String name) {
    return (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(name);
  }

  @Override
  protected void append(ILoggingEvent event) {
    String time = event.getInstant().truncatedTo(ChronoUnit.MILLIS).toString();
    String trace =
        event.getThrowableProxy() == null
            ? ""
            : secrets.hide(ThrowableProxyUtil.asString(event.getThrowableProxy()));
    String message = secrets.hide(String.valueOf(event.getFormattedMessage()));
    if (style == Style.JSON) {
      ObjectNode line =
          Json.object()
              .put("time", time)
              .put("level", event.getLevel().toString())
              .put("logger", event.getLoggerName())
              .put("message", message);
      err.println(Json.line(trace.isEmpty() ? line : line.put("stackTrace", trace)));
    } else {
      String source = event.getLoggerName().substring(event.getLoggerName().lastIndexOf('.') + 1);
      err.println(
          String.format(
              Locale.ROOT, "%s %-5s %s: %s", time, event.getLevel(), source, printable(message)));
      trace.lines().forEach(line -> err.println("    " + printable(line.strip())));
    }
  }
}
