package io.jobgate.ledger;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Plans.locations;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jobgate.ndd.Location;
import io.jobgate.stored.Reference;
import io.jobgate.stored.Stored;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import io.jobgate.v1.Finding;
import io.jobgate.v1.ValidatedJob;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private final Bench bench = new Bench();

  @Test
  void shouldPublishNothingForAnUnchangedJobButTakeItsPlace() {
    bench.send(job("a"), Bench.at(0, 1, 10));

    assertThat(bench.send(job("a").without("id").with("id", "'a'"), Bench.at(1, 1, 30)).outcome())
        .isEqualTo(Outcome.UNCHANGED);
    assertThat(bench.send(job("a").at("other"), Bench.at(0, 2, 20)).report().errorCodes())
        .containsExactly("STALE_VERSION");
    assertThat(bench.atOnce()).containsExactly("+a");
    assertThat(bench.state.get("job/a").getJobState().getPlace().getTimestamp()).isEqualTo(30);
  }

  @Test
  void shouldOrderByOffsetWithinAPartitionAndGiveATieToTheLaterArrival() {
    bench.send(job("a").at("1"), Bench.at(0, 5, 100));

    assertThat(bench.send(job("a").at("2"), Bench.at(0, 6, 50)).outcome())
        .isEqualTo(Outcome.ACCEPTED);
    assertThat(bench.send(job("a").at("3"), Bench.at(1, 0, 50)).outcome())
        .isEqualTo(Outcome.ACCEPTED);
    assertThat(bench.send(job("a").at("4"), Bench.at(0, 7, 49)).outcome())
        .isEqualTo(Outcome.REJECTED);
  }

  @Test
  void shouldRememberACancellationAsLongAsLettersAreKept() {
    assertThat(bench.cancel("a").report().findings())
        .extracting(Finding::getCode)
        .containsExactly("CANCEL_UNKNOWN_JOB");
    bench.now += Duration.ofDays(29).toMillis();
    bench.ledger.expireCancellations();
    assertThat(bench.send(job("a"), Bench.at(1, 0, 1)).outcome()).isEqualTo(Outcome.REJECTED);

    bench.now += Duration.ofDays(31).toMillis();
    bench.ledger.expireCancellations();

    assertThat(bench.state).doesNotContainKey("job/a");
    assertThat(bench.send(job("a"), Bench.at(1, 0, 1)).outcome()).isEqualTo(Outcome.ACCEPTED);
  }

  @Test
  void shouldWithdrawTheEarlierVersionOfAHeldJobAndReleaseItAtOnce() {
    bench.load(locations("shop"));
    bench.send(job("a"));
    bench.send(job("a").at("pier"));
    bench.send(job("a").at("pier").with("penalty", "5000"));
    assertThat(bench.atOnce())
        .containsExactly("+a", "-a", "a UNKNOWN_LOCATION", "a UNKNOWN_LOCATION");

    bench.load(locations("pier"));

    assertThat(bench.atOnce()).containsExactly("+a");
    assertThat(bench.published.get("a").getJob().getPenalty()).isEqualTo(5000);
    assertThat(bench.state).doesNotContainKey("job/a");
  }

  @Test
  void shouldGiveAFreedTaskIdToTheLongestWaiterThatOtherwisePasses() {
    bench.load(locations("shop"));
    bench.send(job("owner").taskId("t"));
    bench.send(job("lost").with("dropoffTask", Jobs.task("t", "nowhere", "")));
    bench.send(job("z-early").taskId("t"));
    bench.send(job("a-late").taskId("t"));
    bench.send(job("z-early").taskId("t").with("penalty", "5000"));
    bench.atOnce();

    bench.cancel("owner");

    assertThat(bench.atOnce()).containsExactly("-owner", "+z-early");
  }

  @Test
  void shouldReachAWaiterBehindManyThatStillFail() {
    bench.load(locations("shop"));
    bench.send(job("owner").taskId("t"));
    IntStream.range(0, 100)
        .forEach(
            i -> bench.send(job("lost-" + i).with("dropoffTask", Jobs.task("t", "nowhere", ""))));
    bench.send(job("last").taskId("t"));
    bench.atOnce();

    bench.cancel("owner");
    bench.send(job("newcomer").taskId("t"));

    assertThat(bench.atOnce()).containsExactly("-owner", "+last", "newcomer TASK_ID_TAKEN");
  }

  @Test
  void shouldOfferBothFreedTaskIdsInTheOrderOfWaiting() {
    bench.send(job("owner").pickup().taskId("d"));
    bench.send(job("early").taskId("d"));
    bench.send(job("late").with("pickupTask", Jobs.task("owner:p", "depot", "")).taskId("d"));
    bench.atOnce();

    bench.cancel("owner");

    assertThat(bench.atOnce()).containsExactly("-owner", "+early", "late TASK_ID_TAKEN");
  }

  @Test
  void shouldWriteOneLetterForMoreReasonsThanAreListed() {
    bench.load(Plans.vehicles(Plans.vehicle("other", 1)));
    bench.send(
        job("a")
            .relation(
                "INCLUSIVE",
                IntStream.range(0, 150).mapToObj(i -> "v" + i).toArray(String[]::new)));

    bench.load(Plans.vehicles(Plans.vehicle("v0", 1)));

    assertThat(bench.onceQuiet()).containsExactly("a UNKNOWN_VEHICLE");
  }

  @Test
  void shouldNotLetAReplayUndoADeletion() {
    bench.load(locations("shop"));
    bench.delete("location/shop");
    Arrival old = Bench.at(0, 0, 0);

    Decision replay =
        bench.ledger.change(
            Reference.newBuilder()
                .setKey("location/shop")
                .setValue(Location.newBuilder().setId("shop").build().toByteString())
                .build(),
            new Arrival(old.delivery(), old.place(), true));

    assertThat(replay.report().errorCodes()).containsExactly("STALE_VERSION");
  }

  @Test
  void shouldWithdrawOnlyOnceReferenceDataIsQuiet() {
    bench.send(job("kept"));
    bench.send(job("lost").at("nowhere"));
    bench.atOnce();

    bench.load(locations("depot"));
    assertThat(bench.after(Duration.ofSeconds(4))).isEmpty();
    bench.load(locations("shop"));
    assertThat(bench.after(Duration.ofSeconds(4))).isEmpty();

    assertThat(bench.after(Duration.ofSeconds(1)))
        .containsExactly("-lost", "lost UNKNOWN_LOCATION");
  }

  @Test
  void shouldWithdrawAfterAMinuteThoughItIsNeverQuiet() {
    bench.send(job("lost"));
    for (int second = 0; second < 60; second++) {
      assertThat(bench.published).containsKey("lost");
      bench.load(locations("place-" + second));
      bench.after(Duration.ofSeconds(1));
    }
    assertThat(bench.published).isEmpty();
  }

  @Test
  void shouldSweepOnceForAWholeLoadAndPublishOnlyWhatChanged() {
    IntStream.range(0, 500).forEach(i -> bench.send(job("j" + i).at("place-" + i)));
    bench.atOnce();

    for (int i = 0; i < 2000; i++) {
      bench.load(
          i == 7
              ? "'locations':[{'id':'place-7','geocode':{'longitude':1,'latitude':2}}]"
              : locations("place-" + i));
      assertThat(bench.after(Duration.ofMillis(10))).isEmpty();
    }

    assertThat(bench.onceQuiet()).containsExactly("+j7");
    assertThat(bench.storage.jobsScanned).isLessThan(510);
  }

  @Test
  void shouldResumeASweepAfterARestartAndLetJobsThroughMeanwhile() {
    IntStream.range(0, 500).forEach(i -> bench.send(job("j" + i)));
    bench.load("'dimensions':" + Plans.DIMENSIONS);
    bench.atOnce();
    bench.now += Rechecks.QUIET.toMillis();
    bench.ledger.step();
    assertThat(bench.published.values()).filteredOn(ValidatedJob::hasVisits).hasSizeBetween(1, 499);
    assertThat(bench.send(job("new"))).isEqualTo(Outcome.ACCEPTED);

    bench.restart();

    assertThat(bench.atOnce()).hasSize(501).doesNotHaveDuplicates();
  }

  @Test
  void shouldKeepCheckingLocationsAfterTheLastIsDeleted() {
    bench.load(locations("shop"));
    bench.delete("location/shop");
    bench.restart();

    assertThat(bench.send(job("a"))).isEqualTo(Outcome.HELD);
  }

  @Test
  void shouldCheckAllAgainWhenTheRulesChange() {
    bench.send(job("cheap").with("penalty", "5"));
    bench.atOnce();

    bench.restart("PENALTY_LOW=error");
    assertThat(bench.onceQuiet()).containsExactly("-cheap", "cheap PENALTY_LOW");
    bench.restart();
    assertThat(bench.onceQuiet()).containsExactly("+cheap");
  }

  @Test
  void shouldRefuseAFormatOfALaterRelease() {
    assertThatThrownBy(() -> Formats.decode(Stored.newBuilder().setFormat(2).build().toByteArray()))
        .hasMessageContaining("format 2");
  }
}
