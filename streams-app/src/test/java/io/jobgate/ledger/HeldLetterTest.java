package io.jobgate.ledger;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Plans.locations;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.stored.JobEntry;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import io.jobgate.v1.Finding;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A held job has one letter in the state held, with its current version and reasons. */
class HeldLetterTest {
  @AutoClose private final TopicRecords topics = new TopicRecords();
  private final LedgerFixture fixture = topics.fixture;

  @Test
  void shouldKeepOneHeldLetterWithTheCurrentVersion() {
    fixture.load(locations("shop"));
    Jobs.Draft edited = job("a").at("pier").with("penalty", "5000");
    for (Jobs.Draft version : List.of(job("a").at("pier"), job("a").at("pier"), edited)) {
      fixture.send(version);

      assertThat(topics.heldLetters())
          .singleElement()
          .satisfies(
              letter ->
                  assertThat(Job.parseFrom(letter.record().value())).isEqualTo(version.proto()));
    }
  }

  @Test
  void shouldReplaceTheHeldLetterOnlyWhenTheReasonsChange() {
    fixture.load(locations("yard"));
    fixture.send(job("a").pickup());
    fixture.load(Plans.vehicles(Plans.vehicle("van", 1000)));
    assertThat(fixture.onceQuiet()).containsExactly("a UNKNOWN_LOCATION");

    fixture.load(locations("depot"));

    assertThat(fixture.atOnce()).containsExactly("a UNKNOWN_LOCATION");
    assertThat(topics.heldLetters())
        .singleElement()
        .satisfies(
            letter ->
                assertThat(letter.findings())
                    .extracting(Finding::getPath)
                    .containsExactly("dropoffTask.locationId"));
  }

  @Test
  void shouldWriteOneLetterForAHoldThatTheFirstReleaseStored() {
    fixture.load(locations("shop"));
    fixture.send(job("a").at("pier"));
    fixture.atOnce();
    var store = new LedgerStore(fixture.storage, "ndd");
    JobEntry.Builder entry = store.job("a").toBuilder();
    store.putJob("a", entry.setHold(entry.getHold().toBuilder().clearLettered()).build());
    store.putProgress(store.progress().toBuilder().setRules("1 " + Policy.DEFAULT).build());

    fixture.restart();

    assertThat(fixture.onceQuiet()).containsExactly("a UNKNOWN_LOCATION");
    assertThat(topics.heldLetters()).hasSize(1);
  }
}
