package io.jobgate.ledger;

import static io.jobgate.testing.Verdicts.reasons;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.deadletter.Letter;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.plan.MatrixPartKey;
import io.jobgate.plan.Plan;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import io.jobgate.v1.ValidatedJob;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs random histories, and compares the end of each with a fresh check that has no history. */
class LedgerPropertiesTest {
  private static final List<List<String>> POLICIES =
      List.of(
          List.of(),
          List.of(),
          List.of("UNKNOWN_LOCATION=warning"),
          List.of("UNREACHABLE=warning", "LOOKS_UNREACHABLE=error"),
          List.of("LOAD_UNBALANCED=error", "EXCEEDS_CAPACITY=off"));

  @AutoClose private final TopicRecords topics = new TopicRecords();
  private final LedgerFixture fixture = topics.fixture;
  private final Map<String, Jobs.Draft> current = new TreeMap<>();
  private final Map<String, String> references = new TreeMap<>();
  private boolean hadLocations;
  private boolean hadVehicles;
  private Random random;

  static LongStream seeds() {
    return LongStream.range(0, 150);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shouldEqualAFreshCheckOnceQuiet(long seed) {
    random = new Random(seed);
    for (int round = 0; round < 8; round++) {
      for (int step = random.nextInt(40); step > 0; step--) {
        act();
      }
      fixture.onceQuiet();
      assertEqualsAFreshCheck();
    }
  }

  private void act() {
    String id = "job-" + random.nextInt(8);
    switch (random.nextInt(16)) {
      case 0, 1, 2, 3, 4 -> {
        Jobs.Draft job =
            random.nextInt(5) == 0 && current.containsKey(id) ? current.get(id) : job(id);
        fixture.send(job);
        current.put(id, job);
      }
      case 5 -> {
        fixture.cancel(id);
        current.remove(id);
      }
      case 6 ->
          fixture.send(job(id), current.containsKey(id) ? LedgerFixture.at(1, 0, 0) : remember(id));
      case 7, 8, 9, 13, 14 -> setReference();
      case 15 -> loadMatrix();
      case 10 ->
          references.keySet().stream()
              .skip(random.nextInt(8))
              .findFirst()
              .ifPresent(
                  key -> {
                    fixture.delete(key);
                    references.remove(key);
                  });
      case 11 -> fixture.restart(pick(POLICIES).toArray(String[]::new));
      default -> {
        fixture.now += random.nextInt(7000);
        fixture.ledger.step();
      }
    }
  }

  /** Cancels the job, and gives an arrival that is too late for it. */
  private VersionedInput remember(String id) {
    fixture.cancel(id);
    return LedgerFixture.at(1, 0, 0);
  }

  private Jobs.Draft job(String id) {
    int task = random.nextInt(6);
    Jobs.Draft job =
        Jobs.job(id)
            .frequency(pick(List.of("ONCE_A_WEEK", "TWICE_A_WEEK", "SIX_TIMES_A_WEEK")))
            .with(
                "dropoffTask",
                Jobs.task(
                    taskId(id, task),
                    position(),
                    Jobs.quantity("weight", 100 * random.nextInt(4))));
    if (random.nextInt(3) == 0) {
      job.with(
          "pickupTask", Jobs.task(taskId(id, (task + 1 + random.nextInt(5)) % 6), position(), ""));
    }
    return random.nextInt(5) == 0
        ? job.relation(pick(List.of("INCLUSIVE", "EXCLUSIVE")), van())
        : job;
  }

  /**
   * Plain, named after its own job, or named after another: the index keeps each in its own way.
   */
  private String taskId(String jobId, int number) {
    return pick(
            List.of("task-", "task-", jobId + ":", jobId + ":", "job-" + random.nextInt(3) + ":"))
        + number;
  }

  private void setReference() {
    String position = position();
    String van = van();
    Map.Entry<String, String> entry =
        pick(
            List.of(
                Map.entry("location/" + position, Plans.locations(position)),
                Map.entry(
                    "location/" + position,
                    "'locations':[{'id':'%s','geocode':{'longitude':%d,'latitude':0}}]"
                        .formatted(position, random.nextInt(2))),
                Map.entry(
                    "vehicle/" + van, Plans.vehicles(Plans.vehicle(van, 100 * random.nextInt(5)))),
                Map.entry(
                    "vehicleClass/" + van,
                    "'vehicleClasses':[{'id':'%s','attributes':[{'dimensionId':'weight','taskCoef':%d}]}]"
                        .formatted(van, random.nextInt(3))),
                Map.entry(
                    "location/" + position,
                    "'locations':[" + Plans.open(position, 40 * random.nextInt(4), 130) + "]"),
                Map.entry(
                    "vehicle/" + van,
                    Plans.vehicles(
                        Plans.vehicle(van, 300, Plans.shift(0, 100).replace("depot", position)))),
                Map.entry(
                    "vehicleClass/" + van,
                    Plans.classes(
                        Plans.vehicleClass(
                            van, "time " + pick(List.of("m", "m", "roadnetwork_time"))))),
                Map.entry(
                    "dimensions",
                    "'dimensions':" + Plans.dimensions(5 + random.nextInt(2), 30, 0))));
    fixture.load(entry.getValue());
    references.put(entry.getKey(), entry.getValue());
    hadLocations |= entry.getKey().startsWith("location/");
    hadVehicles |= entry.getKey().startsWith("vehicle/");
  }

  /** Whole, in parts, or in parts that nothing completes. */
  private void loadMatrix() {
    String entry =
        Plans.generators(
            Plans.generator(
                "m",
                Stream.generate(() -> position() + " " + position() + " " + 20 * random.nextInt(5))
                    .limit(1 + random.nextInt(9))
                    .toArray(String[]::new)));
    TransitGenerator generator = Plans.model(entry).getTransitGenerators(0);
    int way = random.nextInt(3);
    TransitGenerator record =
        way == 0 ? generator : fixture.sendParts(generator, "v" + random.nextLong());
    if (way < 2) {
      fixture.change("transitGenerator/m", record);
      references.put("transitGenerator/m", entry);
    }
  }

  private void assertEqualsAFreshCheck() {
    Model.Builder model = Model.newBuilder();
    references.values().forEach(part -> model.mergeFrom(Plans.model(part)));
    Plan plan = Plan.of(model.buildPartial());
    plan.remember(hadLocations, hadVehicles);
    Map<String, String> owners = new HashMap<>();
    Map<String, ValidatedJob> expected = new TreeMap<>();
    for (String id :
        current.keySet().stream()
            .sorted(Comparator.comparing(each -> !fixture.published.containsKey(each)))
            .toList()) {
      if (fixture
              .checker()
              .assess(
                  fixture.checker().admit(Payload.of(current.get(id).bytes())),
                  plan,
                  owners::get,
                  null)
          instanceof Verdict.Accepted accepted) {
        expected.put(id, accepted.validated());
        accepted.validated().getTasksList().forEach(task -> owners.put(task.getTaskId(), id));
      }
    }
    Map<String, ValidatedJob> actual = new TreeMap<>(fixture.published);
    actual.replaceAll((id, job) -> job.toBuilder().clearSource().build());
    assertThat(actual).isEqualTo(expected);
    assertThat(
            fixture.state.keySet().stream()
                .filter(key -> fixture.state.get(key).getJobState().hasHold()))
        .containsExactlyElementsOf(
            current.keySet().stream()
                .filter(id -> !expected.containsKey(id))
                .map(id -> "job/" + id)
                .toList());
    assertThat(fixture.ledger.isRechecking()).isFalse();
    assertThat(
            fixture.references.keySet().stream()
                .filter(key -> !key.startsWith(MatrixPartKey.PREFIX)))
        .containsExactlyInAnyOrderElementsOf(references.keySet());
    assertOneLetterForEachHeldJob(plan, expected.keySet(), owners);
  }

  private void assertOneLetterForEachHeldJob(
      Plan plan, Set<String> published, Map<String, String> owners) {
    List<Letter> letters = topics.heldLetters();
    assertThat(letters)
        .extracting(Letter::jobId)
        .containsExactlyInAnyOrderElementsOf(
            current.keySet().stream().filter(id -> !published.contains(id)).toList());
    for (Letter letter : letters) {
      Jobs.Draft job = current.get(letter.jobId());
      Verdict fresh =
          fixture
              .checker()
              .assess(fixture.checker().admit(Payload.of(job.bytes())), plan, owners::get, null);
      assertThat(StoredCodec.job(ByteString.copyFrom(letter.record().value())))
          .isEqualTo(job.proto());
      assertThat(reasons(letter.findings()))
          .as("reasons of %s", job)
          .isEqualTo(reasons(fresh.report().findings()));
    }
  }

  private String position() {
    return "place-" + random.nextInt(3);
  }

  private String van() {
    return "van-" + random.nextInt(3);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
