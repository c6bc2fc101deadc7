package io.jobgate;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A command cannot do its work. The message is one line for the user, and names the cause. */
public final class Failure extends RuntimeException {
  public Failure(String message) {
    super(message);
  }

  public Failure(String message, Throwable cause) {
    super(message, cause);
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
}
