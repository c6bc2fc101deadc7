package io.jobgate.faults;

import static java.util.stream.Collectors.joining;

import io.jobgate.testing.Child;
import io.jobgate.testing.TestPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Uuid;

/** Real brokers on loopback, each in a process of its own that can be killed. */
final class Brokers implements AutoCloseable {
  private final Path directory;
  private final int[] ports;
  private final Child[] processes;

  Brokers(Path directory, int count) throws IOException {
    this.directory = directory;
    ports = IntStream.generate(TestPorts::next).limit(2L * count).toArray();
    processes = new Child[count];
    String clusterId = Uuid.randomUuid().toString();
    for (int node = 0; node < count; node++) {
      Files.writeString(
          settings(node),
          """
          process.roles=broker,controller
          node.id=%d
          log.dirs=%s
          listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
          controller.listener.names=CONTROLLER
          controller.quorum.voters=%s
          default.replication.factor=%6$d
          offsets.topic.replication.factor=%6$d
          transaction.state.log.replication.factor=%6$d
          min.insync.replicas=%7$d
          transaction.state.log.min.isr=%7$d
          offsets.topic.num.partitions=3
          transaction.state.log.num.partitions=3
          group.initial.rebalance.delay.ms=0
          log.cleaner.dedupe.buffer.size=8000000
          """
              .formatted(
                  node,
                  directory.resolve("broker-" + node),
                  ports[node],
                  ports[count + node],
                  IntStream.range(0, count)
                      .mapToObj(each -> each + "@127.0.0.1:" + ports[count + each])
                      .collect(joining(",")),
                  count,
                  Math.min(2, count)));
      java(
              "kafka.tools.StorageTool",
              "format",
              "--cluster-id",
              clusterId,
              "--config",
              settings(node).toString())
          .succeeded();
      start(node);
    }
  }

  int count() {
    return processes.length;
  }

  String address() {
    return IntStream.range(0, count())
        .mapToObj(node -> "127.0.0.1:" + ports[node])
        .collect(joining(","));
  }

  void start(int node) {
    processes[node] = java("kafka.Kafka", settings(node).toString());
  }

  void kill(int node) {
    processes[node].close();
  }

  private Path settings(int node) {
    return directory.resolve("broker-" + node + ".properties");
  }

  private Child java(String... arguments) {
    return Child.start(
        directory,
        Map.of(),
        Stream.concat(
                Stream.of(
                    Child.java(),
                    "-Xmx400m",
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-Djava.io.tmpdir=" + directory,
                    "-cp",
                    Child.jar().toString()),
                Stream.of(arguments))
            .toList());
  }

  @Override
  public void close() {
    Stream.of(processes).filter(Objects::nonNull).forEach(Child::close);
  }
}
