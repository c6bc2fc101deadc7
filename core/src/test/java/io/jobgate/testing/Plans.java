package io.jobgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.plan.Plan;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reference data for tests, in JSON with single quotes. */
public final class Plans {
  /** Two weeks of five days, with time and weight. */
  public static final String DIMENSIONS = dimensions(5, 10, 0);

  private Plans() {}

  public static String dimensions(int week, int period, int lateness) {
    return "{'timeConfig':{'id':'time','measurementUnit':'MINUTES','tardyMax':%d},'capacityDimensions':[{'id':'weight','units':'kg'},{'id':'volume','units':'m3','tardyMax':1}],'weekLength':%d,'periodLength':%d}"
        .formatted(lateness, week, period);
  }

  public static String shift(double start, double end) {
    String task =
        "{'locationId':'depot','attributes':[" + Jobs.windows(Jobs.window(start, end)) + "]}";
    return "{'shiftStart':" + task + ",'shiftEnd':" + task + "}";
  }

  public static String vehicle(String id, double weight, String... shifts) {
    return "{'id':'%s','classId':'%s','costClassId':'cost','capacities':[{'dimensionId':'weight','capacity':%s}],'shift':[%s]}"
        .formatted(id, id, weight, String.join(",", shifts));
  }

  /** The parts of a Model, such as "'locations':[...]". */
  public static Model model(String... parts) {
    try {
      Model.Builder model = Model.newBuilder();
      JsonFormat.parser().merge(Jobs.json("{" + String.join(",", parts) + "}"), model);
      return model.buildPartial();
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  public static String locations(String... ids) {
    return Stream.of(ids)
        .map(id -> "{'id':'" + id + "'}")
        .collect(joining(",", "'locations':[", "]"));
  }

  public static String vehicles(String... vehicles) {
    return "'vehicles':[" + String.join(",", vehicles) + "]";
  }

  /** Pairs are written as "from to value". */
  public static String generator(String id, String... pairs) {
    return Stream.of(pairs)
        .map(
            pair ->
                "{'fromId':'%s','toId':'%s','value':%s}".formatted((Object[]) pair.split(" ", -1)))
        .collect(joining(",", "{'id':'" + id + "','transitSet':{'transits':[", "]}}"));
  }

  public static String generators(String... generators) {
    return "'transitGenerators':[" + String.join(",", generators) + "]";
  }

  /** Layers are written as "dimension generator", with an optional transitCoef after them. */
  public static String vehicleClass(String id, String... layers) {
    return Stream.of(layers)
        .map(layer -> layer.split(" ", -1))
        .map(
            words ->
                "{'dimensionId':'%s','transitGeneratorId':'%s'%s}"
                    .formatted(
                        words[0], words[1], words.length > 2 ? ",'transitCoef':" + words[2] : ""))
        .collect(joining(",", "{'id':'" + id + "','attributes':[", "]}"));
  }

  public static String classes(String... classes) {
    return "'vehicleClasses':[" + String.join(",", classes) + "]";
  }

  /** A location that is open from one time to another. */
  public static String open(String id, double start, double end) {
    return "{'id':'%s','attributes':[{'dimensionId':'time','arrivalWindows':[%s]}]}"
        .formatted(id, Jobs.window(start, end));
  }

  public static Verdict verdict(Object job, Model model, String... rules) {
    var checker = new JobChecker(Policy.parse(List.of(rules)));
    byte[] value =
        job instanceof Job binary ? binary.toByteArray() : job.toString().getBytes(UTF_8);
    return checker.assess(
        checker.admit(Payload.of(value)), Plan.of(model), Map.of("taken", "other")::get, null);
  }
}
