package io.jobgate.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Topics' records as a text file: topic, partition, timestamp, key, value, and headers' names and
 * values, with bytes in base64 and "-" for null.
 */
final class Recording {
  private Recording() {}

  static String line(ConsumerRecord<byte[], byte[]> record) {
    List<String> cells =
        new ArrayList<>(
            List.of(
                record.topic(),
                "" + record.partition(),
                "" + record.timestamp(),
                encode(record.key()),
                encode(record.value())));
    record.headers().forEach(header -> cells.addAll(List.of(header.key(), encode(header.value()))));
    return String.join("\t", cells);
  }

  static List<ProducerRecord<byte[], byte[]>> read(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .map(line -> line.split("\t", -1))
        .map(
            cells -> {
              var record =
                  new ProducerRecord<>(
                      cells[0],
                      Integer.valueOf(cells[1]),
                      Long.valueOf(cells[2]),
                      decode(cells[3]),
                      decode(cells[4]));
              for (int i = 5; i < cells.length; i += 2) {
                record.headers().add(cells[i], decode(cells[i + 1]));
              }
              return record;
            })
        .toList();
  }

  private static String encode(byte[] bytes) {
    return bytes == null ? "-" : Base64.getEncoder().encodeToString(bytes);
  }

  private static byte[] decode(String text) {
    return text.equals("-") ? null : Base64.getDecoder().decode(text);
  }
}
