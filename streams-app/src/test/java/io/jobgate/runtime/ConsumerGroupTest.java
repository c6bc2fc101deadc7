package io.jobgate.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.kafka.PlanTopics;
import io.jobgate.runtime.ConsumerGroup.Member;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class ConsumerGroupTest {
  private static final PlanList NONE = plans();
  private static final PlanList OLD = plans("north");
  private static final PlanList NEW = plans("south", "north");

  @Test
  void shouldMakeExactlyOneOfTwoSimultaneousInstancesGiveWay() {
    ConsumerGroup group = group(member(OLD, OLD), member(NEW, NEW));

    assertThat(Stream.of(OLD, NEW).flatMap(own -> group.plansToServe(own, NONE, own).stream()))
        .hasSize(1);
  }

  @Test
  void shouldGiveWayToTheFirstReleaseWhicheverListItHas() {
    assertThat(group(member(NEW, NEW), untagged(OLD.digest())).plansToServe(NEW, NONE, NEW))
        .isEmpty();
    assertThat(group(member(OLD, OLD), untagged(NEW.digest())).plansToServe(OLD, NONE, OLD))
        .isEmpty();
    assertThat(group(untagged(OLD.digest())).plansToServe(NEW, OLD, null)).contains(OLD);
  }

  @Test
  void shouldNeitherJoinNorLeaveWhileAMembersPlansAreUnknown() {
    assertThat(group(untagged("")).plansToServe(NEW, OLD, null)).isEmpty();
    assertThat(group(member(OLD, NEW), untagged("")).plansToServe(NEW, OLD, OLD)).contains(OLD);
  }

  @Test
  void shouldLeaveThePreviousPlansWithTheLastOldMemberAndRejoinAfterAllHaveLeft() {
    assertThat(group(member(OLD, NEW), member(OLD, OLD)).plansToServe(NEW, OLD, OLD)).contains(OLD);
    assertThat(group(member(OLD, NEW)).plansToServe(NEW, OLD, OLD)).isEmpty();
    assertThat(group(member(OLD, NEW)).plansToServe(NEW, OLD, null)).isEmpty();
    assertThat(group().plansToServe(NEW, OLD, null)).contains(NEW);
  }

  @Test
  void shouldNameAnInputPartitionThatStaysUnassigned() {
    var read = new TopicPartition("north.jobs.raw", 0);
    var unread = new TopicPartition("south.jobs.raw", 0);
    var unassigned = new UnassignedInputs();
    for (int check = 0; check <= UnassignedInputs.CHECKS_TOLERATED; check++) {
      assertThat(unassigned.describe()).isEmpty();
      unassigned.update(Set.of(read), List.of(read, unread));
    }
    assertThat(unassigned.describe().orElseThrow())
        .startsWith("no instance reads south.jobs.raw-0;");

    unassigned.update(Set.of(read, unread), List.of(read, unread));

    assertThat(unassigned.describe()).isEmpty();
  }

  private static PlanList plans(String... names) {
    return new PlanList(Stream.of(names).map(PlanTopics::new).toList());
  }

  private static Member member(PlanList serves, PlanList lists) {
    return new Member(serves.digest(), lists.digest(), true, null);
  }

  private static Member untagged(String shown) {
    return new Member(shown, shown, false, null);
  }

  private static ConsumerGroup group(Member... members) {
    return new ConsumerGroup(List.of(members), Set.of());
  }
}
