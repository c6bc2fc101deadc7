package io.jobgate.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.jobgate.check.Admission;
import io.jobgate.check.Gate;
import io.jobgate.codec.Payload;
import io.jobgate.deadletter.Input;
import io.jobgate.finding.Limits;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.finding.Words;
import io.jobgate.kafka.Route;
import io.jobgate.v1.Source;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Reads each raw record, runs the job rules, and dead-letters what fails them. */
final class IntakeProcessor implements Processor<byte[], byte[], byte[], Outgoing> {
  /** Takes what passed. */
  interface Next {
    void job(Route route, Input input, Admission.Admitted job, Outlet outlet);

    void cancellation(Route route, Input input, String jobId, Outlet outlet);

    /** Only a topology that reads the reference topic gets these. */
    default void reference(Route route, Input input, Outlet outlet) {
      throw new UnsupportedOperationException();
    }
  }

  private final Map<String, Route> routesByTopic;
  private final Gate gate;
  private final Next next;
  private final Counters counters;
  private ProcessorContext<byte[], Outgoing> context;
  private Outlet outlet;

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  IntakeProcessor(Map<String, Route> routesByTopic, Gate gate, Next next, Counters counters) {
    this.counters = counters;
    this.routesByTopic = routesByTopic;
    this.gate = gate;
    this.next = next;
  }

  @Override
  public void init(ProcessorContext<byte[], Outgoing> context) {
    this.context = context;
    this.outlet = new Outlet(context, counters);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    Source source =
        Source.newBuilder()
            .setTopic(place.topic())
            .setPartition(place.partition())
            .setOffset(place.offset())
            .setTimestamp(record.timestamp())
            .build();
    var input =
        new Input(source, record.key(), record.value(), List.of(record.headers().toArray()));
    Route route = requireNonNull(routesByTopic.get(place.topic()));
    Payload payload = input.payload();
    if (place.topic().equals(route.reference())) {
      if (!isOverweight(route, input, null)) {
        next.reference(route, input, outlet);
      }
    } else if (payload == null) {
      cancellation(route, input);
    } else {
      job(route, input, gate.admit(payload));
    }
  }

  private void job(Route route, Input input, Admission admission) {
    if (isOverweight(route, input, admission.jobId())) {
      return;
    }
    if (admission instanceof Admission.Admitted admitted) {
      next.job(route, input, admitted, outlet);
    } else if (admission instanceof Admission.Refused refused) {
      outlet.reject(route, input, refused.jobId(), refused.report());
    }
  }

  private void cancellation(Route route, Input input) {
    Optional<Report> refusal = gate.refuseCancellation(input.key());
    if (refusal.isPresent()) {
      outlet.reject(route, input, null, refusal.get());
      return;
    }
    String jobId = new String(requireNonNull(input.key()), UTF_8);
    if (!isOverweight(route, input, jobId)) {
      next.cancellation(route, input, jobId, outlet);
    }
  }

  /** Rejects a record whose key and headers would make its outputs too large for their topics. */
  private boolean isOverweight(Route route, Input input, @Nullable String jobId) {
    long size = input.metadataBytes();
    if (size > Limits.KEY_AND_HEADER_BYTES) {
      outlet.reject(
          route,
          input,
          jobId,
          Report.of(
              Rule.TOO_LARGE,
              "",
              "key and headers have " + Words.pastLimit(size, "byte", Limits.KEY_AND_HEADER_BYTES),
              "send fewer or shorter headers, and the job's id as the key"));
    }
    return size > Limits.KEY_AND_HEADER_BYTES;
  }
}
