package io.jobgate.cli.output;

import static io.jobgate.finding.MessageText.number;
import static io.jobgate.finding.MessageText.plural;
import static io.jobgate.finding.MessageText.printable;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jobgate.codec.Json;
import io.jobgate.codec.Texts;
import io.jobgate.deadletter.Letter;
import io.jobgate.kafka.ValidatedRecords;
import io.jobgate.ndd.Job;
import io.jobgate.v1.ValidatedJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Output records as `tail` and `dev` print them. */
public final class RecordLines {
  private static final String INDENT = "\n" + " ".repeat(12);

  private RecordLines() {}

  public static String validated(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return line("withdrawn", key(record), "");
    }
    ValidatedJob job = ValidatedRecords.parse(record);
    List<String> facts = new ArrayList<>();
    facts.add(
        job.getKind().name().replace("JOB_KIND_", "").replace('_', ' ').toLowerCase(Locale.ROOT));
    job.getLoadsList().stream()
        .limit(3)
        .forEach(
            load -> facts.add(printable(load.getDimensionId()) + " " + number(load.getPeak())));
    if (job.hasVisits()) {
      facts.add(plural(job.getVisits().getPerPeriod(), "visit"));
    }
    if (job.hasEligibleVehicles()) {
      List<String> ids = job.getEligibleVehicles().getVehicleIdsList();
      facts.add(
          (job.getEligibleVehicles().getType() == Job.VehicleRelation.Type.INCLUSIVE
                  ? "only on "
                  : "not on ")
              + (ids.size() == 1 ? printable(ids.get(0)) : plural(ids.size(), "vehicle")));
    }
    return line("accepted", key(record), String.join(", ", facts))
        + job.getWarningsList().stream()
            .limit(3)
            .map(
                warning ->
                    INDENT
                        + printable("warning " + warning.getCode() + ": " + warning.getMessage()))
            .collect(joining());
  }

  public static String validatedJson(ConsumerRecord<byte[], byte[]> record) {
    ObjectNode line =
        Json.object()
            .put("id", key(record))
            .put("status", record.value() == null ? "withdrawn" : "accepted")
            .put("partition", record.partition())
            .put("offset", record.offset());
    return Json.line(
        record.value() == null
            ? line.putNull("validated")
            : line.set("validated", Json.message(ValidatedRecords.parse(record))));
  }

  public static String deadLetter(Letter letter) {
    return line(
            letter.isHeld() ? "held" : "rejected",
            requireNonNullElse(letter.name(), "(no id)"),
            String.join(",", letter.codes()))
        + letter.findings().stream()
            .limit(1)
            .map(
                first ->
                    INDENT
                        + printable(first.getMessage())
                        + INDENT
                        + "fix: "
                        + printable(first.getFix()))
            .collect(joining());
  }

  private static String line(String status, String id, String detail) {
    return printable(
        String.format(Locale.ROOT, "%-10s  %-14s  %s", status, id, detail).stripTrailing());
  }

  private static String key(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : Texts.show(record.key());
  }
}
