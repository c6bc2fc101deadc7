package io.jobgate.benchmarks;

import io.jobgate.ndd.Job;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The seeded inputs that every contender gets. */
enum Workload {
  /** A working day: new jobs, updates, cancellations, and jobs that are held or rejected. */
  MIXED,
  /** New jobs alone, whose task ids start with their job's id. One in fifty is bad. */
  INSERTS;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean editsVehicle() {
    return this == MIXED;
  }

  /** Updates and cancellations name a job that an earlier input of the same list published. */
  List<Input> inputs(int from, int to, Encoding encoding) {
    var random = new SplittableRandom(~from);
    List<Integer> published = new ArrayList<>();
    List<Input> inputs = new ArrayList<>(to - from);
    for (int number = from; number < to; number++) {
      Input.Kind kind = kindOf(number, !published.isEmpty());
      inputs.add(
          switch (kind) {
            case NEW -> {
              published.add(number);
              yield Input.of(newJob(number), kind, encoding);
            }
            case UPDATE ->
                Input.of(
                    version(published.get(random.nextInt(published.size())), number, false),
                    kind,
                    encoding);
            case CANCELLATION -> {
              Collections.swap(published, random.nextInt(published.size()), published.size() - 1);
              yield new Input(SeededData.id(published.remove(published.size() - 1)), null, kind);
            }
            case HELD -> {
              Job.Builder job = newJob(number).toBuilder();
              job.getDropoffTaskBuilder().setLocationId("unknown-" + number);
              yield Input.of(job.build(), kind, encoding);
            }
            case REJECTED -> Input.of(version(number, number, true), kind, encoding);
          });
    }
    return inputs;
  }

  /** A job that is accepted. */
  Job newJob(int number) {
    return version(number, number, false);
  }

  private Input.Kind kindOf(int number, boolean anyPublished) {
    if (SeededData.isBad(number)) {
      return Input.Kind.REJECTED;
    }
    if (this == INSERTS) {
      return Input.Kind.NEW;
    }
    if (number % 50 == 24) {
      return Input.Kind.HELD;
    }
    if (anyPublished && number % 5 == 2) {
      return Input.Kind.UPDATE;
    }
    return anyPublished && number % 20 == 10 ? Input.Kind.CANCELLATION : Input.Kind.NEW;
  }

  /** The ids follow from {@code number}, and all else from {@code seed}. */
  private Job version(int number, int seed, boolean bad) {
    Job content = SeededData.job(seed, bad);
    if (this == INSERTS) {
      return content;
    }
    Job.Builder job = content.toBuilder().setId(SeededData.id(number));
    var taskIds = new SplittableRandom(Long.MIN_VALUE + number);
    job.getDropoffTaskBuilder().setTaskId(Long.toHexString(taskIds.nextLong()));
    if (job.hasPickupTask()) {
      job.getPickupTaskBuilder().setTaskId(Long.toHexString(taskIds.nextLong()));
    }
    var random = new SplittableRandom(Long.MAX_VALUE - seed);
    if (random.nextInt(10) == 0) {
      job.setVehicleRelations(relation(random));
    }
    return job.build();
  }

  /** Excludes one vehicle, or includes ten in a row: one of each kind, so that some can serve. */
  private static Job.VehicleRelation relation(SplittableRandom random) {
    boolean inclusive = random.nextBoolean();
    int count = inclusive ? 10 : 1;
    int first = random.nextInt(SeededData.VEHICLES - count + 1);
    return Job.VehicleRelation.newBuilder()
        .setType(
            inclusive ? Job.VehicleRelation.Type.INCLUSIVE : Job.VehicleRelation.Type.EXCLUSIVE)
        .addAllVehicleIds(IntStream.range(first, first + count).mapToObj(i -> "van-" + i).toList())
        .build();
  }
}
