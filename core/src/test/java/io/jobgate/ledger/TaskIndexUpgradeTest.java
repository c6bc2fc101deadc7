package io.jobgate.ledger;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Release 0.1.0 stored no owner for a task id such as "a:d" of the job "a". */
class TaskIndexUpgradeTest {
  private final LedgerFixture fixture = new LedgerFixture();

  @BeforeEach
  void publishAJobWithoutItsIndexEntry() {
    fixture.send(job("a").taskId("a:d"));
    var store = new LedgerStore(fixture.storage, "ndd");
    assertThat(store.taskOwner("a:d")).isEqualTo("a");
    store.putTaskOwner("a:d", null);
    fixture.restart();
    fixture.onceQuiet();
  }

  @Test
  void shouldKeepTheTaskIdOwnedThroughAnUpdateUntilItsJobIsCancelled() {
    fixture.send(job("a").taskId("a:d").with("penalty", "5000"));
    fixture.send(job("b").taskId("a:d"));
    assertThat(fixture.atOnce()).containsExactly("+a", "b TASK_ID_TAKEN");

    fixture.cancel("a");
    assertThat(fixture.atOnce()).containsExactly("-a", "+b");

    fixture.send(job("a").taskId("a:d"));
    assertThat(fixture.atOnce()).containsExactly("a TASK_ID_TAKEN");
  }

  @Test
  void shouldFreeTheTaskIdWhenItsJobTakesAnother() {
    fixture.send(job("b").taskId("a:d"));
    fixture.send(job("a").taskId("other"));

    assertThat(fixture.atOnce()).containsExactly("b TASK_ID_TAKEN", "+a", "+b");
  }
}
