package io.jobgate.testing;

import io.jobgate.dev.EmbeddedBroker;
import io.jobgate.host.Directory;
import io.jobgate.kafka.Cluster;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/**
 * Gives the broker tests a {@link TestPlan} of their own, on one cluster that they share: in this
 * process or, with -Pcontainers, in Docker.
 */
public final class Kafka implements ParameterResolver {
  private static final ExtensionContext.Namespace SHARED =
      ExtensionContext.Namespace.create(Kafka.class);

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == TestPlan.class;
  }

  @Override
  public TestPlan resolveParameter(ParameterContext parameter, ExtensionContext context) {
    Shared shared =
        context
            .getRoot()
            .getStore(SHARED)
            .computeIfAbsent(Shared.class, key -> new Shared(), Shared.class);
    var plan =
        new TestPlan(
            new Cluster(shared.address, Map.of()), "plan-" + shared.plans.incrementAndGet());
    context.getStore(SHARED).put(plan, plan);
    return plan;
  }

  private static final class Shared implements AutoCloseable {
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final AtomicInteger plans = new AtomicInteger();
    private final String address;

    Shared() {
      String image = System.getProperty("kafka.image", "");
      address = image.isEmpty() ? startInProcess() : startContainer(image);
    }

    private String startInProcess() {
      Directory data = Directory.temporary("test");
      stops.push(data::close);
      EmbeddedBroker broker = EmbeddedBroker.start(data.path(), 0);
      stops.push(broker::close);
      return broker.address();
    }

    private String startContainer(String image) {
      Prerequisites.require(
          DockerClientFactory.instance().isDockerAvailable(), "-Pcontainers needs a Docker engine");
      var container = new KafkaContainer(image);
      container.start();
      stops.push(container::stop);
      return container.getBootstrapServers();
    }

    @Override
    public void close() {
      stops.forEach(Runnable::run);
    }
  }
}
