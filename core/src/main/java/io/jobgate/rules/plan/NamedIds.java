package io.jobgate.rules.plan;

import com.google.protobuf.Message;
import io.jobgate.ndd.Window;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Lists the ids of other entries that a reference entry names. A dimension has the kind DIMENSIONS
 * and its own id.
 */
final class NamedIds {
  /** NDD gives a field that names an entry the same name in every message. */
  private static final Map<String, ReferenceKind> KINDS_BY_FIELD =
      Map.of(
          "dimensionId",
          ReferenceKind.DIMENSIONS,
          "locationId",
          ReferenceKind.LOCATION,
          "vehicleId",
          ReferenceKind.VEHICLE,
          "classId",
          ReferenceKind.VEHICLE_CLASS,
          "costClassId",
          ReferenceKind.VEHICLE_COST_CLASS,
          "transitGeneratorId",
          ReferenceKind.TRANSIT_GENERATOR,
          "transitRuleIds",
          ReferenceKind.TRANSIT_RULE);

  private NamedIds() {}

  /** Gives each id with its path. */
  static void forEach(Message entry, BiConsumer<String, ReferenceKey> action) {
    visit(entry, "", action);
  }

  private static void visit(
      Message message, String prefix, BiConsumer<String, ReferenceKey> action) {
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              ReferenceKind kind = KINDS_BY_FIELD.get(field.getName());
              List<?> items = field.isRepeated() ? (List<?>) value : List.of(value);
              for (int i = 0; i < items.size(); i++) {
                String path = prefix + field.getName() + (field.isRepeated() ? "[" + i + "]" : "");
                if (items.get(i) instanceof Message child && !(child instanceof Window)) {
                  visit(child, path + ".", action);
                } else if (kind != null
                    && items.get(i) instanceof String id
                    && !(id.isEmpty() && !field.isRequired() && !field.isRepeated())) {
                  action.accept(path, new ReferenceKey(kind, id));
                }
              }
            });
  }
}
