package io.jobgate.plan;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.jobgate.ndd.Model;
import java.util.List;

/** The kinds of reference data, in an order in which each needs only those before it. */
public enum ReferenceKind {
  DIMENSIONS("dimensions", Model.DIMENSIONS_FIELD_NUMBER),
  TRANSIT_RULE("transitRule", Model.TRANSITRULES_FIELD_NUMBER),
  TRANSIT_GENERATOR("transitGenerator", Model.TRANSITGENERATORS_FIELD_NUMBER),
  VEHICLE_CLASS("vehicleClass", Model.VEHICLECLASSES_FIELD_NUMBER),
  VEHICLE_COST_CLASS("vehicleCostClass", Model.VEHICLECOSTCLASSES_FIELD_NUMBER),
  LOCATION("location", Model.LOCATIONS_FIELD_NUMBER),
  VEHICLE("vehicle", Model.VEHICLES_FIELD_NUMBER);

  private final String prefix;
  private final int fieldNumber;

  ReferenceKind(String prefix, int fieldNumber) {
    this.prefix = prefix;
    this.fieldNumber = fieldNumber;
  }

  public String prefix() {
    return prefix;
  }

  /** Where a Model keeps this kind. */
  public FieldDescriptor field() {
    return Model.getDescriptor().findFieldByNumber(fieldNumber);
  }

  public Message prototype() {
    return Model.newBuilder().newBuilderForField(field()).getDefaultInstanceForType();
  }

  /** The id in a message of this kind; empty for the dimensions, which have none. */
  public String idOf(Message message) {
    return this == DIMENSIONS
        ? ""
        : (String) message.getField(message.getDescriptorForType().findFieldByName("id"));
  }

  public List<Message> entriesOf(Model model) {
    if (this == DIMENSIONS) {
      return model.hasDimensions() ? List.of(model.getDimensions()) : List.of();
    }
    return ((List<?>) model.getField(field())).stream().map(Message.class::cast).toList();
  }
}
