package io.jobgate.codec;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.UnsafeByteOperations;
import com.google.protobuf.WireFormat;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Job.Task;
import io.jobgate.ndd.Job.Task.Attribute;
import io.jobgate.ndd.Job.VehicleRelation;
import io.jobgate.ndd.Profile;
import io.jobgate.ndd.Window;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads a well-formed binary job in one pass, in place of both {@link WireScanner} and protobuf's
 * parser. On anything unusual, such as an unknown field, it gives up, and those two read the value
 * and report its faults.
 */
final class PlainJob {
  // A tag is a field's number, times 8, plus one of these.
  private static final int VARINT = WireFormat.WIRETYPE_VARINT;
  private static final int DELIMITED = WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int FLOAT = WireFormat.WIRETYPE_FIXED32;

  private final WireCursor in;

  private PlainJob(byte[] bytes, int start) {
    in = new WireCursor(bytes, start);
  }

  /** The same result as the general reader's, or null if the general reader is needed. */
  static @Nullable Reading<Job> read(byte[] value, ContentType declared) {
    if (value[0] == '{') {
      byte[] binary = declared.allowsJsonInUtf8() ? PlainJson.transcribe(value) : null;
      return binary == null ? null : read(binary, 0);
    }
    // A whole job always has a control byte, so only a wide encoding could pass it off as text.
    if (!declared.allowsBinary() || Texts.evidentCharset(value).isPresent()) {
      return null;
    }
    try {
      return read(value, Frame.starts(value) ? Frame.parse(value).length() : 0);
    } catch (Unreadable brokenFrame) {
      return null;
    }
  }

  private static @Nullable Reading<Job> read(byte[] binary, int start) {
    var reader = new PlainJob(binary, start);
    Job job = reader.job(binary.length);
    return reader.in.hasGivenUp() || !job.isInitialized()
        ? null
        : new Reading<>(job, UnsafeByteOperations.unsafeWrap(binary, start, binary.length - start));
  }

  private Job job(int end) {
    Job.Builder job = Job.newBuilder();
    while (in.isBefore(end)) {
      switch (in.smallNumber(end)) {
        case Job.ID_FIELD_NUMBER * 8 + DELIMITED -> job.setId(in.string(end));
        case Job.PICKUPTASK_FIELD_NUMBER * 8 + DELIMITED ->
            job.setPickupTask(task(sole(job.hasPickupTask(), end)));
        case Job.DROPOFFTASK_FIELD_NUMBER * 8 + DELIMITED ->
            job.setDropoffTask(task(sole(job.hasDropoffTask(), end)));
        case Job.PENALTY_FIELD_NUMBER * 8 + FLOAT -> job.setPenalty(in.finiteFloat(end));
        case Job.VEHICLERELATIONS_FIELD_NUMBER * 8 + DELIMITED ->
            job.setVehicleRelations(relation(sole(job.hasVehicleRelations(), end)));
        case Job.PROFILE_FIELD_NUMBER * 8 + DELIMITED ->
            job.setProfile(profile(sole(job.hasProfile(), end)));
        default -> in.giveUp();
      }
    }
    return job.buildPartial();
  }

  private Task task(int end) {
    Task.Builder task = Task.newBuilder();
    while (in.isBefore(end)) {
      switch (in.smallNumber(end)) {
        case Task.TASKID_FIELD_NUMBER * 8 + DELIMITED -> task.setTaskId(in.string(end));
        case Task.LOCATIONID_FIELD_NUMBER * 8 + DELIMITED -> task.setLocationId(in.string(end));
        case Task.ATTRIBUTES_FIELD_NUMBER * 8 + DELIMITED ->
            task.addAttributes(attribute(in.endOfDelimited(end)));
        case Task.TRIPCONSTRAINTS_FIELD_NUMBER * 8 + VARINT ->
            task.addTripConstraints(enumValue(Task.TripConstraint::forNumber, end));
        default -> in.giveUp();
      }
    }
    return task.buildPartial();
  }

  private Attribute attribute(int end) {
    Attribute.Builder attribute = Attribute.newBuilder();
    while (in.isBefore(end)) {
      switch (in.smallNumber(end)) {
        case Attribute.DIMENSIONID_FIELD_NUMBER * 8 + DELIMITED ->
            attribute.setDimensionId(in.string(end));
        case Attribute.QUANTITY_FIELD_NUMBER * 8 + FLOAT ->
            attribute.setQuantity(in.finiteFloat(end));
        case Attribute.WINDOWS_FIELD_NUMBER * 8 + DELIMITED ->
            attribute.addWindows(window(in.endOfDelimited(end)));
        case Attribute.VEHICLEIDS_FIELD_NUMBER * 8 + DELIMITED ->
            attribute.addVehicleIds(in.string(end));
        default -> in.giveUp();
      }
    }
    return attribute.buildPartial();
  }

  private Window window(int end) {
    Window.Builder window = Window.newBuilder();
    while (in.isBefore(end)) {
      int tag = in.smallNumber(end);
      float value = in.finiteFloat(end);
      switch (tag) {
        case Window.START_FIELD_NUMBER * 8 + FLOAT -> window.setStart(value);
        case Window.END_FIELD_NUMBER * 8 + FLOAT -> window.setEnd(value);
        case Window.SLACKCOSTCOEF_FIELD_NUMBER * 8 + FLOAT -> window.setSlackCostCoef(value);
        case Window.TARDYCOSTCOEF_FIELD_NUMBER * 8 + FLOAT -> window.setTardyCostCoef(value);
        case Window.SLACKMAX_FIELD_NUMBER * 8 + FLOAT -> window.setSlackMax(value);
        case Window.TARDYMAX_FIELD_NUMBER * 8 + FLOAT -> window.setTardyMax(value);
        default -> in.giveUp();
      }
    }
    return window.buildPartial();
  }

  private VehicleRelation relation(int end) {
    VehicleRelation.Builder relation = VehicleRelation.newBuilder();
    while (in.isBefore(end)) {
      switch (in.smallNumber(end)) {
        case VehicleRelation.TYPE_FIELD_NUMBER * 8 + VARINT ->
            relation.setType(enumValue(VehicleRelation.Type::forNumber, end));
        case VehicleRelation.VEHICLEIDS_FIELD_NUMBER * 8 + DELIMITED ->
            relation.addVehicleIds(in.string(end));
        default -> in.giveUp();
      }
    }
    return relation.buildPartial();
  }

  private Profile profile(int end) {
    Profile.Builder profile = Profile.newBuilder();
    while (in.isBefore(end)) {
      switch (in.smallNumber(end)) {
        case Profile.FREQUENCYTYPE_FIELD_NUMBER * 8 + VARINT ->
            profile.setFrequencyType(enumValue(Profile.eFrequency::forNumber, end));
        case Profile.ALLOWABLECYCLES_FIELD_NUMBER * 8 + DELIMITED ->
            profile.addAllowableCycles(cycle(in.endOfDelimited(end)));
        case Profile.NUMVISITS_FIELD_NUMBER * 8 + VARINT ->
            profile.setNumVisits(in.smallNumber(end));
        default -> in.giveUp();
      }
    }
    return profile.buildPartial();
  }

  private Profile.customCycle cycle(int end) {
    Profile.customCycle.Builder cycle = Profile.customCycle.newBuilder();
    while (in.isBefore(end)) {
      switch (in.smallNumber(end)) {
        case Profile.customCycle.VISITPROFILE_FIELD_NUMBER * 8 + VARINT ->
            cycle.addVisitProfile(in.smallNumber(end) != 0);
        case Profile.customCycle.VISITPROFILE_FIELD_NUMBER * 8 + DELIMITED -> {
          for (int packedEnd = in.endOfDelimited(end); in.isBefore(packedEnd); ) {
            cycle.addVisitProfile(in.smallNumber(packedEnd) != 0);
          }
        }
        default -> in.giveUp();
      }
    }
    return cycle.buildPartial();
  }

  /**
   * Where a nested message ends. Gives up if the field came before, because protobuf merges the
   * two.
   */
  private int sole(boolean seen, int end) {
    if (seen) {
      in.giveUp();
    }
    return in.endOfDelimited(end);
  }

  private <E> E enumValue(IntFunction<@Nullable E> byNumber, int end) {
    E value = byNumber.apply(in.smallNumber(end));
    if (value == null) {
      in.giveUp();
      return requireNonNull(byNumber.apply(0));
    }
    return value;
  }
}
