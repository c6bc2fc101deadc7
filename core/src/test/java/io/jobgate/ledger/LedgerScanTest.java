package io.jobgate.ledger;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Plans.locations;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Plans;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work must not grow with what was deleted before, or it is quadratic on RocksDB. */
class LedgerScanTest {
  private static final int JOBS = 1000;

  private final LedgerFixture fixture = new LedgerFixture();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldReleaseHeldJobsWithoutScanningThoseReleasedBefore(boolean inKeyOrder) {
    holdAndRelease(inKeyOrder);

    assertThat(fixture.storage.tombstonesScanned).isLessThan(10 * JOBS);
  }

  @Test
  void shouldCancelJobsAndTakeVehiclesWithoutScanningReleasedJobs() {
    holdAndRelease(true);
    fixture.storage.tombstonesScanned = 0;

    for (int i = 0; i < JOBS; i++) {
      fixture.cancel("j" + i);
      fixture.load(Plans.vehicles(Plans.vehicle("van", 1000 + i)));
    }

    assertThat(fixture.storage.tombstonesScanned).isLessThan(10 * JOBS);
  }

  @Test
  void shouldForgetCancellationsWithoutScanningThoseForgottenBefore() {
    for (int i = 0; i < JOBS; i++) {
      fixture.cancel("j" + i);
      fixture.now++;
    }
    fixture.now += Duration.ofDays(30).toMillis() - JOBS;

    for (int i = 0; i < JOBS; i++) {
      fixture.now++;
      assertThat(fixture.ledger.expireCancellations()).isTrue();
    }

    assertThat(fixture.state.keySet()).noneMatch(key -> key.startsWith(StateKeys.JOB));
    assertThat(fixture.storage.tombstonesScanned).isLessThan(10 * JOBS);
  }

  private void holdAndRelease(boolean inKeyOrder) {
    fixture.load(locations("depot"));
    IntStream.range(0, JOBS).forEach(i -> fixture.send(job("j" + i).at("shop-" + (JOBS + i))));
    for (int i = 0; i < JOBS; i++) {
      fixture.load(locations("shop-" + (JOBS + (inKeyOrder ? i : JOBS - 1 - i))));
      fixture.atOnce();
    }
    assertThat(fixture.published).hasSize(JOBS);
  }
}
