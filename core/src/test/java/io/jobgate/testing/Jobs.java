package io.jobgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.jobgate.finding.Report;
import io.jobgate.ndd.Job;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Jobs for tests, in JSON with single quotes so that they read well inside Java strings. */
public final class Jobs {
  private Jobs() {}

  /** A valid weekly dropoff at "shop", to be changed field by field. */
  public static Draft job(String id) {
    return new Draft(id);
  }

  public static Draft job() {
    return job("j");
  }

  public static String json(String singleQuoted) {
    return singleQuoted.replace('\'', '"');
  }

  public static String task(String id, String location, String attributes) {
    return "{'taskId':'%s','locationId':'%s','attributes':[%s]}"
        .formatted(id, location, attributes);
  }

  public static String quantity(String dimension, double quantity, String... vehicles) {
    return "{'dimensionId':'%s','quantity':%s,'vehicleIds':[%s]}"
        .formatted(
            dimension,
            quantity,
            Stream.of(vehicles).map(id -> "'" + id + "'").collect(joining(",")));
  }

  public static String windows(String windows) {
    return "{'dimensionId':'time','windows':[" + windows + "]}";
  }

  public static String window(double start, double end) {
    return "{'start':%s,'end':%s}".formatted(start, end);
  }

  /** Cycles such as "10100", where 1 is a visit. */
  public static String custom(String... cycles) {
    return Stream.of(cycles)
        .map(
            cycle ->
                cycle
                    .chars()
                    .mapToObj(day -> String.valueOf(day == '1'))
                    .collect(joining(",", "{'visitProfile':[", "]}")))
        .collect(joining(",", "{'frequencyType':'CUSTOM','allowableCycles':[", "]}"));
  }

  /** Each finding as "CODE path". */
  public static List<String> codesAndPaths(Report report) {
    return report.findings().stream()
        .map(finding -> (finding.getCode() + " " + finding.getPath()).strip())
        .toList();
  }

  public static final class Draft {
    private final String id;
    private final Map<String, String> fields = new LinkedHashMap<>();

    private Draft(String id) {
      this.id = id;
      with("id", "'" + id + "'").dropoff("").with("penalty", "100000").frequency("ONCE_A_WEEK");
    }

    public Draft with(String field, String value) {
      fields.put(field, value);
      return this;
    }

    public Draft without(String field) {
      fields.remove(field);
      return this;
    }

    public Draft dropoff(String... attributes) {
      return with("dropoffTask", task(id + ":d", "shop", String.join(",", attributes)));
    }

    public Draft pickup(String... attributes) {
      return with("pickupTask", task(id + ":p", "depot", String.join(",", attributes)));
    }

    public Draft at(String location) {
      return with("dropoffTask", task(id + ":d", location, ""));
    }

    public Draft taskId(String taskId) {
      return with("dropoffTask", task(taskId, "shop", ""));
    }

    public Draft frequency(String name) {
      return with("profile", "{'frequencyType':'" + name + "'}");
    }

    public Draft relation(String type, String... vehicles) {
      return with(
          "vehicleRelations",
          "{'type':'%s','vehicleIds':[%s]}"
              .formatted(
                  type, Stream.of(vehicles).map(each -> "'" + each + "'").collect(joining(","))));
    }

    public byte[] bytes() {
      return toString().getBytes(UTF_8);
    }

    /** Read by protobuf's own parser, not by the one under test. */
    public Job proto() {
      try {
        Job.Builder job = Job.newBuilder();
        JsonFormat.parser().merge(toString(), job);
        return job.buildPartial();
      } catch (InvalidProtocolBufferException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public String toString() {
      return json(
          fields.entrySet().stream()
              .map(field -> "'" + field.getKey() + "':" + field.getValue())
              .collect(joining(",", "{", "}")));
    }
  }
}
