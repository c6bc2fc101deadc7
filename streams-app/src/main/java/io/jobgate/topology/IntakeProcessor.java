package io.jobgate.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.jobgate.check.Admission;
import io.jobgate.check.JobChecker;
import io.jobgate.codec.Payload;
import io.jobgate.deadletter.Input;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.kafka.PlanOutputs;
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
final class IntakeProcessor implements Processor<byte[], byte[], byte[], Output> {
  /** Receives the records that were not dead-lettered. */
  interface Next {
    void job(PlanOutputs outputs, Input input, Admission.Admitted job, OutputForwarder forwarder);

    void cancellation(PlanOutputs outputs, Input input, String jobId, OutputForwarder forwarder);

    /** Only a topology that reads the reference topic gets these. */
    default void reference(PlanOutputs outputs, Input input, OutputForwarder forwarder) {
      throw new UnsupportedOperationException();
    }
  }

  private final Map<String, PlanOutputs> routesByTopic;
  private final JobChecker checker;
  private final Next next;
  private final Counters counters;
  private ProcessorContext<byte[], Output> context;
  private OutputForwarder forwarder;

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  IntakeProcessor(
      Map<String, PlanOutputs> routesByTopic, JobChecker checker, Next next, Counters counters) {
    this.counters = counters;
    this.routesByTopic = routesByTopic;
    this.checker = checker;
    this.next = next;
  }

  @Override
  public void init(ProcessorContext<byte[], Output> context) {
    this.context = context;
    this.forwarder = new OutputForwarder(context, counters);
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
    PlanOutputs outputs = requireNonNull(routesByTopic.get(place.topic()));
    Payload payload = input.payload();
    if (place.topic().equals(outputs.reference())) {
      if (!isOverweight(outputs, input, null)) {
        next.reference(outputs, input, forwarder);
      }
    } else if (payload == null) {
      cancellation(outputs, input);
    } else {
      job(outputs, input, checker.admit(payload));
    }
  }

  private void job(PlanOutputs outputs, Input input, Admission admission) {
    if (isOverweight(outputs, input, admission.jobId())) {
      return;
    }
    if (admission instanceof Admission.Admitted admitted) {
      next.job(outputs, input, admitted, forwarder);
    } else if (admission instanceof Admission.Refused refused) {
      forwarder.reject(outputs, input, refused.jobId(), refused.report());
    }
  }

  private void cancellation(PlanOutputs outputs, Input input) {
    Optional<Report> refusal = checker.refuseCancellation(input.key());
    if (refusal.isPresent()) {
      forwarder.reject(outputs, input, null, refusal.get());
      return;
    }
    String jobId = new String(requireNonNull(input.key()), UTF_8);
    if (!isOverweight(outputs, input, jobId)) {
      next.cancellation(outputs, input, jobId, forwarder);
    }
  }

  /** Rejects a record whose key and headers would make its outputs too large for their topics. */
  private boolean isOverweight(PlanOutputs outputs, Input input, @Nullable String jobId) {
    long size = input.metadataBytes();
    if (size > Limits.KEY_AND_HEADER_BYTES) {
      forwarder.reject(
          outputs,
          input,
          jobId,
          Report.of(
              Rule.TOO_LARGE,
              "",
              "key and headers have "
                  + MessageText.pastLimit(size, "byte", Limits.KEY_AND_HEADER_BYTES),
              "send fewer or shorter headers, and the job's id as the key"));
    }
    return size > Limits.KEY_AND_HEADER_BYTES;
  }
}
