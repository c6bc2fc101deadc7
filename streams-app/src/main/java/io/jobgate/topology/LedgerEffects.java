package io.jobgate.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.jobgate.finding.Report;
import io.jobgate.kafka.Route;
import io.jobgate.ledger.Effects;
import io.jobgate.ledger.Outcome;
import io.jobgate.stored.Delivery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a ledger's effects to its plan's topics. */
record LedgerEffects(Route route, Outlet outlet) implements Effects {
  @Override
  public void publish(String jobId, byte[] validated, Delivery delivery) {
    outlet.publish(route, jobId, validated, Events.headersToPassOn(delivery));
  }

  @Override
  public void withdraw(String jobId, Delivery delivery) {
    outlet.withdraw(route, jobId, Events.headersToPassOn(delivery));
  }

  @Override
  public void hold(String jobId, ByteString job, Delivery delivery, Report report) {
    outlet.deadLetter(route, Events.held(job, delivery), Outcome.HELD, jobId, report);
  }

  @Override
  public void state(String key, byte @Nullable [] value) {
    outlet.send(route.state(), key.getBytes(UTF_8), value, List.of());
  }
}
