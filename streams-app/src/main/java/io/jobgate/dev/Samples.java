package io.jobgate.dev;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.util.List;

/** The files of {@code examples/data}, which the jar carries. */
public final class Samples {
  public static final List<String> JOB_FILES = List.of("good-jobs.jsonl", "bad-jobs.jsonl");

  private Samples() {}

  public static InputStream open(String name) {
    return requireNonNull(Samples.class.getResourceAsStream("samples/" + name), name);
  }
}
