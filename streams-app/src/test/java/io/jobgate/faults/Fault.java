package io.jobgate.faults;

import io.jobgate.kafka.PlanTopics;
import io.jobgate.kafka.ValidatedRecords;
import io.jobgate.testing.Apicurio;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** What can go wrong. Each ends with the estate whole again. */
enum Fault {
  KILL,
  KILL_AND_WIPE,
  KILL_IN_RECHECK,
  KILL_IN_RECHECK_AND_WIPE,
  JOIN_OR_LEAVE,
  FREEZE,
  BROKER_KILL,
  REGISTRY_AWAY;

  /** Each takes a second. Together they outlast a transaction. */
  private static final int REFUSED_LOOKUPS = 12;

  /** Returns what it saw, for the run's report. */
  String inflict(Estate estate, Traffic traffic, Random random) throws IOException {
    return switch (this) {
      case KILL, KILL_AND_WIPE ->
          restart(
              estate,
              this == KILL_AND_WIPE,
              List.of(estate.running().get(random.nextInt(estate.running().size()))));
      case KILL_IN_RECHECK, KILL_IN_RECHECK_AND_WIPE ->
          killInRecheck(
              estate,
              traffic,
              Estate.PLANS.get(random.nextInt(Estate.PLANS.size())),
              this == KILL_IN_RECHECK_AND_WIPE);
      case JOIN_OR_LEAVE ->
          estate.running().size() == 1
              ? join(estate)
              : leave(estate, estate.running().get(random.nextInt(2)));
      case FREEZE -> freeze(estate, traffic, random);
      case BROKER_KILL -> killBroker(estate, traffic, random.nextInt(estate.brokers.count()));
      case REGISTRY_AWAY -> takeRegistryAway(estate, traffic, random);
    };
  }

  private static String restart(Estate estate, boolean wipe, List<String> names)
      throws IOException {
    boolean all = names.equals(estate.running());
    for (String name : names) {
      estate.kill(name, wipe);
    }
    long killed = System.currentTimeMillis();
    names.forEach(estate::start);
    estate.awaitOutput(record -> record.timestamp() > killed);
    return all
        ? String.format(
            Locale.ROOT,
            "all instances; published again after %.1f s",
            (System.currentTimeMillis() - killed) / 1000.0)
        : "one of two instances";
  }

  private static String killInRecheck(Estate estate, Traffic traffic, PlanTopics plan, boolean wipe)
      throws IOException {
    long moved = System.currentTimeMillis();
    traffic.moveDepot(plan);
    // A version from before the move, published well after it, comes from the sweep.
    estate.awaitOutput(
        record ->
            record.topic().equals(plan.validated())
                && record.timestamp() > moved + 4000
                && record.value() != null
                && ValidatedRecords.parse(record).getSource().getTimestamp() < moved
                && ValidatedRecords.parse(record).getTasks(0).hasGeocode()
                && ValidatedRecords.parse(record).getTasksCount() == 2);
    List<String> names = estate.running();
    for (String name : names) {
      estate.kill(name, wipe);
    }
    boolean midway = estate.isRechecking(plan);
    names.forEach(estate::start);
    return midway ? "killed in mid re-check" : "the re-check had just ended";
  }

  private static String join(Estate estate) {
    estate.start(estate.running().contains("a") ? "b" : "a").awaitOutput("Running as");
    estate.awaitMembers(2);
    return "joined";
  }

  private static String leave(Estate estate, String name) {
    estate.terminate(name);
    return "left";
  }

  private static String freeze(Estate estate, Traffic traffic, Random random) {
    if (estate.running().size() == 1) {
      join(estate);
    }
    String name = estate.running().get(random.nextInt(2));
    estate.awaitMembers(2);
    estate.signal(name, "STOP");
    estate.awaitMembers(1);
    estate.awaitCaughtUp(traffic);
    estate.signal(name, "CONT");
    estate.awaitMembers(2);
    return "its tasks were taken over, and it came back";
  }

  private static String killBroker(Estate estate, Traffic traffic, int node) {
    int count = estate.brokers.count();
    estate.brokers.kill(node);
    if (count > 1) {
      estate.awaitCaughtUp(traffic);
    }
    estate.brokers.start(node);
    estate.awaitBrokers(count);
    return count == 1 ? "the only broker" : "one of " + count;
  }

  private static String takeRegistryAway(Estate estate, Traffic traffic, Random random) {
    int unseen =
        estate.registry.register(
            "copy-" + random.nextLong(),
            Apicurio.proto("ndd/ndd.proto")
                + "message Extra"
                + random.nextInt(Integer.MAX_VALUE)
                + " {}");
    estate.front.requests.clear();
    estate.front.failure = random.nextBoolean() ? 503 : -1;
    traffic.frameWith(unseen);
    long since = System.nanoTime();
    estate.until(
        () ->
            Collections.frequency(estate.front.requests, "GET /schemas/ids/" + unseen)
                >= REFUSED_LOOKUPS * estate.running().size() * (estate.front.failure < 0 ? 2 : 1));
    estate.front.failure = 0;
    return "for " + Duration.ofNanos(System.nanoTime() - since).toSeconds() + " s";
  }
}
