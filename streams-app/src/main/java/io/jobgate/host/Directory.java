package io.jobgate.host;

import io.jobgate.finding.Failure;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A working directory: the user's, which is kept, or a temporary one, which is removed. */
public final class Directory implements AutoCloseable {
  private final Path path;
  private final @Nullable FileChannel lock;

  private Directory(Path path, @Nullable FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  public static Directory temporary(String purpose) {
    try {
      return new Directory(Files.createTempDirectory("jobgate-" + purpose + "-"), null);
    } catch (IOException e) {
      throw Failure.of("create a directory in", System.getProperty("java.io.tmpdir"), e);
    }
  }

  /** Creates and locks the directory. {@code flag} is how the user chooses another. */
  public static Directory kept(Path path, String flag) {
    try {
      FileChannel lock =
          FileChannel.open(
              Files.createDirectories(path).resolve("jobgate.lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new Failure(
            "another jobgate is using "
                + path
                + "; stop it, or choose another directory with "
                + flag);
      }
      return new Directory(path.toAbsolutePath(), lock);
    } catch (IOException e) {
      throw Failure.of("use " + flag, path, e);
    }
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    try {
      if (lock != null) {
        lock.close();
        return;
      }
      try (Stream<Path> files = Files.walk(path)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(file);
        }
      }
    } catch (IOException e) {
      throw Failure.of("clean up", path, e);
    }
  }
}
