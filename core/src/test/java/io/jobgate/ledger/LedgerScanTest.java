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

  private final Bench bench = new Bench();

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldReleaseHeldJobsWithoutScanningThoseReleasedBefore(boolean inKeyOrder) {
    holdAndRelease(inKeyOrder);

    assertThat(bench.storage.tombstonesScanned).isLessThan(10 * JOBS);
  }

  @Test
  void shouldCancelJobsAndTakeVehiclesWithoutScanningReleasedJobs() {
    holdAndRelease(true);
    bench.storage.tombstonesScanned = 0;

    for (int i = 0; i < JOBS; i++) {
      bench.cancel("j" + i);
      bench.load(Plans.vehicles(Plans.vehicle("van", 1000 + i)));
    }

    assertThat(bench.storage.tombstonesScanned).isLessThan(10 * JOBS);
  }

  @Test
  void shouldForgetCancellationsWithoutScanningThoseForgottenBefore() {
    for (int i = 0; i < JOBS; i++) {
      bench.cancel("j" + i);
      bench.now++;
    }
    bench.now += Duration.ofDays(30).toMillis() - JOBS;

    for (int i = 0; i < JOBS; i++) {
      bench.now++;
      assertThat(bench.ledger.expireCancellations()).isTrue();
    }

    assertThat(bench.state.keySet()).noneMatch(key -> key.startsWith(StateKeys.JOB));
    assertThat(bench.storage.tombstonesScanned).isLessThan(10 * JOBS);
  }

  private void holdAndRelease(boolean inKeyOrder) {
    bench.load(locations("depot"));
    IntStream.range(0, JOBS).forEach(i -> bench.send(job("j" + i).at("shop-" + (JOBS + i))));
    for (int i = 0; i < JOBS; i++) {
      bench.load(locations("shop-" + (JOBS + (inKeyOrder ? i : JOBS - 1 - i))));
      bench.atOnce();
    }
    assertThat(bench.published).hasSize(JOBS);
  }
}
