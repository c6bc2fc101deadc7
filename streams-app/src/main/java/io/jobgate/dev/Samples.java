package io.jobgate.dev;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.util.JsonFormat;
import io.jobgate.finding.Failure;
import io.jobgate.ndd.Model;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The files of {@code examples/data}, which the jar carries. */
public final class Samples {
  public static final List<String> JOB_FILES =
      List.of("good-jobs.jsonl", "bad-jobs.jsonl", "held-jobs.jsonl");
  public static final String PLAN = "plan.json";

  /** Adds the location that the first held sample waits for. */
  public static final String RELEASE = "new-location.json";

  private Samples() {}

  public static InputStream open(String name) {
    return requireNonNull(Samples.class.getResourceAsStream("samples/" + name), name);
  }

  public static Model plan() {
    try (var in = new InputStreamReader(open(PLAN), UTF_8)) {
      Model.Builder model = Model.newBuilder();
      JsonFormat.parser().merge(in, model);
      return model.build();
    } catch (IOException e) {
      throw Failure.of("read", PLAN, e);
    }
  }

  /** A path to the sample that a user can type: in the checkout if we are there, or else a copy. */
  public static Path pathOf(String name, Path directory) {
    Path inCheckout = Path.of("examples", "data", name);
    if (Files.exists(inCheckout)) {
      return inCheckout;
    }
    try (InputStream in = open(name)) {
      return Files.write(directory.resolve(name), in.readAllBytes());
    } catch (IOException e) {
      throw Failure.of("write to", directory, e);
    }
  }
}
