package io.jobgate.finding;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A command cannot do its work. The message is one line for the user, and names the cause. */
public final class Failure extends RuntimeException {
  private final boolean mistake;

  public Failure(String message) {
    this(message, null, false);
  }

  public Failure(String message, Throwable cause) {
    this(message, cause, false);
  }

  private Failure(String message, @Nullable Throwable cause, boolean mistake) {
    super(message, cause);
    this.mistake = mistake;
  }

  /** The request itself is at fault, so asking again cannot help. */
  public static Failure mistake(String message) {
    return new Failure(message, null, true);
  }

  /**
   * The error, then its cause, and so on. The length is bounded, because causes can form a cycle.
   */
  public static List<Throwable> chainOf(Throwable error) {
    return Stream.iterate(error, Objects::nonNull, Throwable::getCause).limit(20).toList();
  }

  public static Failure interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new Failure("interrupted", cause);
  }

  /** Java's own message for most file errors is the bare path. */
  public static Failure of(String action, Object file, IOException cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "no such file"
            : cause instanceof AccessDeniedException
                ? "permission denied"
                : cause instanceof FileAlreadyExistsException
                    ? "a file is in the way"
                    : cause instanceof FileSystemException other && other.getReason() != null
                        ? other.getReason()
                        : String.valueOf(cause.getMessage());
    return new Failure("cannot " + action + " " + file + ": " + reason, cause);
  }

  public boolean isMistake() {
    return mistake;
  }
}
