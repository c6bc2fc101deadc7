package io.jobgate.testing;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Profile;
import io.jobgate.ndd.Window;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded jobs over a small vocabulary, so that they collide, overlap and break rules often. */
public final class RandomJobs {
  private final Random random;

  public RandomJobs(Random random) {
    this.random = random;
  }

  public Job next() {
    Job.Builder job = Job.newBuilder();
    maybe(40, () -> job.setId(id("job")));
    maybe(2, () -> job.setPickupTask(task()));
    maybe(10, () -> job.setDropoffTask(task()));
    maybe(40, () -> job.setPenalty(random.nextInt(10) == 0 ? value() : 100_000));
    if (random.nextInt(3) == 0) {
      job.getVehicleRelationsBuilder()
          .setType(Job.VehicleRelation.Type.forNumber(random.nextInt(2)))
          .addAllVehicleIds(vehicles());
    }
    maybe(40, () -> job.setProfile(profile()));
    return job.buildPartial();
  }

  private Job.Task task() {
    Job.Task.Builder task =
        Job.Task.newBuilder().setTaskId(id("task") + random.nextInt(9)).setLocationId(id("place"));
    for (int i = random.nextInt(4); i > 0; i--) {
      Job.Task.Attribute.Builder attribute =
          task.addAttributesBuilder()
              .setDimensionId(List.of("time", "weight", "distance").get(random.nextInt(3)));
      maybe(3, () -> attribute.setQuantity(value()));
      for (int j = random.nextInt(3); j > 0; j--) {
        float start = value();
        Window.Builder window = attribute.addWindowsBuilder().setStart(start);
        maybe(60, () -> window.setEnd(start + value()));
        if (random.nextInt(5) == 0) {
          window.setTardyMax(value()).setTardyCostCoef(value());
        }
      }
      if (random.nextInt(3) == 0) {
        attribute.addAllVehicleIds(vehicles());
      }
    }
    while (random.nextInt(8) == 0) {
      task.addTripConstraints(Job.Task.TripConstraint.forNumber(random.nextInt(2)));
    }
    return task.buildPartial();
  }

  private Profile profile() {
    Profile.Builder profile =
        Profile.newBuilder()
            .setFrequencyType(
                Profile.eFrequency.forNumber(random.nextBoolean() ? random.nextInt(10) : 0));
    for (int i =
            profile.getFrequencyType() == Profile.eFrequency.CUSTOM ? 1 + random.nextInt(2) : 0;
        i > 0;
        i--) {
      int visit = random.nextInt(5);
      profile
          .addAllowableCyclesBuilder()
          .addAllVisitProfile(
              IntStream.range(0, 5)
                  .mapToObj(day -> day == visit || random.nextInt(30) == 0)
                  .toList());
    }
    return profile.build();
  }

  private List<String> vehicles() {
    return Stream.generate(() -> id("van")).limit(random.nextInt(4)).toList();
  }

  private String id(String prefix) {
    List<String> odd = List.of("", " x", "Zürich \"7\"\\", "🚚", "{\n");
    return random.nextInt(25) == 0
        ? odd.get(random.nextInt(odd.size()))
        : prefix + random.nextInt(3);
  }

  private float value() {
    List<Float> odd = List.of(Float.NaN, Float.NEGATIVE_INFINITY, -5f, 1e-7f, 3e30f, 0.1f);
    return random.nextInt(25) == 0 ? odd.get(random.nextInt(odd.size())) : random.nextInt(8) * 50;
  }

  /** Skips the action one time in {@code odds}. */
  private void maybe(int odds, Runnable action) {
    if (random.nextInt(odds) > 0) {
      action.run();
    }
  }
}
