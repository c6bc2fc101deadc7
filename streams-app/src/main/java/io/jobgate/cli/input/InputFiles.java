package io.jobgate.cli.input;

import io.jobgate.cli.output.ProgressBar;
import io.jobgate.cli.output.Terminal;
import io.jobgate.files.JobFile;
import io.jobgate.finding.Failure;
import io.jobgate.finding.Policy;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** The files that a command was given; {@code -} is standard input. */
public final class InputFiles {
  private final List<String> names;
  private final Terminal terminal;
  private final ProgressBar progress;

  /** Fails now on a file that cannot be read, before any other has had an effect. */
  public InputFiles(List<String> names, Terminal terminal) {
    this.names = names;
    this.terminal = terminal;
    this.progress = new ProgressBar(terminal);
    for (String name : names) {
      if (!name.equals("-")) {
        requireReadable(name);
      }
    }
  }

  private static void requireReadable(String name) {
    try {
      Path path = Path.of(name);
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      if (Files.isDirectory(path)) {
        throw new Failure("cannot read " + name + ": it is a directory; name the files in it");
      }
    } catch (IOException e) {
      throw Failure.of("read", name, e);
    } catch (InvalidPathException e) {
      throw new Failure(
          "cannot read " + name + ": this locale cannot spell its name; set LC_ALL=C.UTF-8", e);
    }
  }

  public void read(Policy policy, Function<String, JobFile.Visitor> visitors) {
    for (String name : names) {
      try (InputStream in = name.equals("-") ? terminal.in() : new FileInputStream(name)) {
        long size = name.equals("-") ? 0 : Files.size(Path.of(name));
        JobFile.read(progress.watching(in, name, size), policy, visitors.apply(name));
      } catch (IOException e) {
        throw Failure.of("read", name, e);
      } finally {
        progress.clear();
      }
    }
  }

  public void clearProgress() {
    progress.clear();
  }
}
