package io.jobgate.testing;

import io.jobgate.Directory;
import io.jobgate.cluster.Cluster;
import io.jobgate.dev.EmbeddedBroker;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives the broker tests a {@link TestPlan} of their own, on one cluster that they share. */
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
            new Cluster(shared.broker.address(), Map.of()),
            "plan-" + shared.plans.incrementAndGet());
    context.getStore(SHARED).put(plan, plan);
    return plan;
  }

  private static final class Shared implements AutoCloseable {
    private final Directory data = Directory.temporary("test");
    private final EmbeddedBroker broker = EmbeddedBroker.start(data.path(), 0);
    private final AtomicInteger plans = new AtomicInteger();

    @Override
    public void close() {
      broker.close();
      data.close();
    }
  }
}
