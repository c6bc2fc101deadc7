package io.jobgate.testing;

import java.nio.file.Path;

/** Files of the project. Maven runs tests in the module's directory. */
public final class Checkout {
  private Checkout() {}

  public static Path file(String path) {
    return Path.of("..").toAbsolutePath().normalize().resolve(path);
  }
}
